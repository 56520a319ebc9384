// Confluent's other two formats, as its own serializers write and register them.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { test } from 'node:test';
import confluent from '@confluentinc/schemaregistry';
import { root } from './processes.js';
import { useSandbox } from './sandbox.js';

// The CommonJS build, which is the one that Confluent's client loads.
const require = createRequire(import.meta.url);
const { create, createFileRegistry, fromBinary } = require('@bufbuild/protobuf');
const wellKnown = require('@bufbuild/protobuf/wkt');
const { JsonSerializer, ProtobufDeserializer, ProtobufSerializer, SerdeType } = confluent;

const sandbox = useSandbox();

const micros = (text) => Date.parse(text) * 1000;

test("Protobuf from Confluent's client comes out with a payload that it decodes", async (t) => {
  const { registry } = sandbox;
  const bytes = readFileSync(join(root, 'src/test/resources/io/tsnorm/protobuf/event.desc'));
  const types = createFileRegistry(fromBinary(wellKnown.FileDescriptorSetSchema, bytes));
  const serializer = new ProtobufSerializer(registry, SerdeType.VALUE, { autoRegisterSchemas: true });
  async function send(name, fields) {
    const type = types.getMessage(name);
    serializer.registry.add(type);
    const value = await serializer.serialize('proto', create(type, fields));
    sandbox.send('proto', value);
    return value;
  }
  const timeOffset = { case: 'timeZone', value: { id: 'Asia/Kolkata' } };
  const sent = await send('test.Event', {
    at: { seconds: 1714816800n, nanos: 250_000_000 },
    civil: { year: 2024, month: 5, day: 6, hours: 12, timeOffset },
    legacy: { at: 1588135695n },
  });
  await send('test.Second', { text: '2020-04-29T04:48:15Z' });
  await send('test.Event.Inner.Deep', { text: '1999-12-31T23:59:59Z' });
  await send('test.Event', { i32: 1 });
  const job = sandbox.startJob('proto', {
    'tsnorm.input.format': 'protobuf',
    'tsnorm.path': 'at,text',
    'tsnorm.field.due.path': 'civil',
    'tsnorm.field.old.path': 'legacy.at',
  });
  t.after(job.stop);

  const events = (await sandbox.receiveAvro('proto.out', 3)).map((record) => record.event);
  assert.deepEqual(
    events.map((event) => event.time.utc),
    ['2024-05-04T10:00:00.250Z', '2020-04-29T04:48:15Z', '1999-12-31T23:59:59Z'].map(micros),
  );
  const { due, old } = events[0].other_times;
  assert.deepEqual([due.utc, due.offset_seconds], [micros('2024-05-06T12:00:00+05:30'), 19_800]);
  assert.equal(old.utc, 1588135695e6);
  assert.deepEqual(events[0].payload_bytes, sent);
  const deserializer = new ProtobufDeserializer(registry, SerdeType.VALUE, {});
  const payload = await deserializer.deserialize('proto', events[0].payload_bytes);
  assert.equal(payload.at.seconds, 1714816800n);

  const [letter] = await sandbox.receive('proto.dlq', 1);
  assert.match(letter.headers, /__tsnorm\.errors\.code=MISSING_FIELD/);
});

test("JSON Schema from Confluent's client comes out as plain JSON", async (t) => {
  const { registry } = sandbox;
  const serializer = new JsonSerializer(registry, SerdeType.VALUE, { autoRegisterSchemas: true });
  const order = { ts: '2024-05-04T12:00:00+02:00', buyer: 'Zoë' };
  sandbox.send('framed', await serializer.serialize('framed', order));
  t.after(sandbox.startJob('framed', { 'tsnorm.path': 'ts' }).stop);

  const [{ event }] = await sandbox.receiveAvro('framed.out', 1);
  assert.deepEqual([event.time.utc, event.time.offset_seconds], [micros(order.ts), 7200]);
  assert.deepEqual(JSON.parse(event.payload), order);
});
