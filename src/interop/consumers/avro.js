// Flink, Iceberg and Confluent's client read inline and typed Avro, with the registry's schemas.
// What they cannot read is checked too, because the manual's advice rests on it.
import assert from 'node:assert/strict';
import { before, describe, test } from 'node:test';
import confluent from '@confluentinc/schemaregistry';
import { packedHex } from '../packed.js';
import { java, run, scratch, scratchFile } from '../processes.js';
import { JVM, build, libraries, normalize, sandbox } from './setup.js';

const { AvroSerializer, SerdeType } = confluent;

const record = (name, ...fields) => ({ type: 'record', name, namespace: 'shop', fields });
const optional = (name, type) => ({ name, type: ['null', type], default: null });
const stops = (type) => ({
  name: 'stops',
  type: { type: 'array', items: record('Stop', { name: 'at', type }) },
});

const ORDER_SCHEMA = record(
  'Order',
  { name: 'placed', type: 'string' },
  optional('paid', 'string'),
  optional('refunded', 'string'),
  stops('string'),
);
const ORDER = {
  placed: '2020-04-29T10:18:15.123456789+05:30',
  paid: '1969-07-20T13:17:40.5-07:00',
  refunded: null,
  stops: [{ at: '10/Mar/2025:10:15:01 +0100' }],
};
const PLACED = {
  millis: '2020-04-29T04:48:15.123Z',
  micros: '2020-04-29T04:48:15.123456Z',
  nanos: '2020-04-29T04:48:15.123456789Z',
};
const PLACED_MICROS = Date.parse(PLACED.millis) * 1000 + 456;
const PAID = '1969-07-20T20:17:40.500Z';
const PAID_PACKED = packedHex(PAID, -25_200);
const STOP = '2025-03-10T09:15:01Z';

const MILLIS = { type: 'long', logicalType: 'timestamp-millis' };
const OUTPUT_SCHEMA = record(
  'Filled',
  { name: 'time', type: 'io.tsnorm.avro.Timestamp' },
  optional('paid_at', MILLIS),
  optional('refunded_at', MILLIS),
  stops({ ...MILLIS, 'adjust-to-utc': true }),
);

const PATHS = {
  'tsnorm.path': 'placed',
  'tsnorm.field.paid_at.path': 'paid',
  'tsnorm.field.refunded_at.path': 'refunded',
  'tsnorm.field.at.path': 'stops[*].at',
};
const FROM_AVRO = { ...PATHS, 'tsnorm.input.topics': 'orders', 'tsnorm.input.format': 'avro' };
const inline = (precision, columns) => ({
  ...FROM_AVRO,
  'tsnorm.output.shape': 'inline',
  'tsnorm.output.precision': precision,
  'tsnorm.output.columns': columns,
});
const JOBS = {
  millis: inline('millis', 'offset,flags,original'),
  micros: inline('micros', 'packed'),
  nanos: inline('nanos', 'packed'),
  derived: { ...FROM_AVRO, 'tsnorm.output.shape': 'typed' },
  filled: {
    ...PATHS,
    'tsnorm.output.shape': 'typed',
    'tsnorm.output.schema': scratchFile('output.avsc', JSON.stringify(OUTPUT_SCHEMA)),
  },
};
const NAMES = Object.keys(JOBS);

/** Runs a job, and saves its record as NAME.bin and the schema that it registered as NAME.avsc. */
async function capture(name) {
  const [{ value }] = await normalize(name, JOBS[name], 1);
  const id = value.readInt32BE(1);
  const { schema } = await sandbox.registry.getBySubjectAndId(`${name}.out-value`, id);
  scratchFile(`${name}.avsc`, schema);
  scratchFile(`${name}.bin`, value.subarray(5));
}

/** Returns what a reader makes of each job's output, by the job's name. */
function readWith(main, classpath) {
  const output = run(java, [...JVM, '-cp', classpath, main, ...NAMES], { cwd: scratch });
  const lines = output.toString().trimEnd().split('\n');
  return Object.fromEntries(NAMES.map((name, i) => [name, JSON.parse(lines[i])]));
}

describe('Avro', () => {
  let flink;
  let iceberg;

  before(async () => {
    const schema = JSON.stringify(ORDER_SCHEMA);
    const useSchemaId = await sandbox.registry.register('orders-value', { schema });
    const serializer = new AvroSerializer(sandbox.registry, SerdeType.VALUE, { useSchemaId });
    sandbox.send('orders', await serializer.serialize('orders', ORDER));
    sandbox.send('filled', JSON.stringify(ORDER));
    await Promise.all(NAMES.map(capture));
    flink = readWith('example.FlinkColumns', libraries);
    iceberg = readWith('example.IcebergColumns', `${build}/iceberg/*:${libraries}`);
  });

  test('Iceberg reads inline output of every precision as zoned timestamps', () => {
    const types = { millis: 'timestamptz', micros: 'timestamptz', nanos: 'timestamptz_ns' };
    for (const [precision, type] of Object.entries(types)) {
      const row = iceberg[precision];
      assert.deepEqual(
        [row.placed, row.paid, row.refunded, row.stops[0].at],
        [PLACED[precision], PAID, null, STOP].map((value) => `${type} ${value}`),
      );
    }
    assert.equal(iceberg.millis.paid_offset, 'int -25200');
    assert.equal(iceberg.micros.paid_packed, `fixed[8] ${PAID_PACKED}`);
  });

  test('Iceberg reads typed output as timestamps, zoned only where the schema says adjust-to-utc', () => {
    const { derived, filled } = iceberg;
    const zoneless = (utc) => `timestamp ${utc.replace('Z', '')}`;
    assert.deepEqual(
      [derived.time.utc, derived.paid_at.utc, derived.at['at[0]'].utc, filled.time.utc, filled.paid_at],
      [PLACED.micros, PAID, STOP, PLACED.micros, PAID].map(zoneless),
    );
    assert.equal(derived.paid_at.packed, `fixed[8] ${PAID_PACKED}`);
    assert.deepEqual([filled.refunded_at, filled.stops[0].at], ['timestamp null', `timestamptz ${STOP}`]);
  });

  test('Flink maps millis and micros to timestamps, and nanos to a number', () => {
    for (const [mapping, type] of [['legacy', 'TIMESTAMP'], ['zoned', 'TIMESTAMP_LTZ']]) {
      const types = (job) => flink[job][mapping].types;
      assert.deepEqual(
        [types('millis').placed, types('millis').paid, types('micros').paid, types('nanos').paid],
        [`${type}(3) NOT NULL`, `${type}(3)`, `${type}(6)`, 'BIGINT'],
      );
      assert.equal(types('filled').paid_at, `${type}(3)`);
      for (const row of [types('derived').time, types('derived').paid_at, types('filled').time]) {
        assert.ok(row.startsWith(`ROW<\`utc\` ${type}(6) NOT NULL,`), row);
      }
    }
  });

  test('Flink reads millis, inline or typed', () => {
    for (const mapping of ['legacy', 'zoned']) {
      const row = flink.millis[mapping].values;
      assert.deepEqual([row.placed, row.paid, row.refunded], [PLACED.millis, PAID, null]);
      assert.deepEqual([row.paid_offset, row.paid_flags, row.paid_original], ['-25200', '', ORDER.paid]);
      const { paid_at, refunded_at } = flink.filled[mapping].values;
      assert.deepEqual([paid_at, refunded_at], [PAID, null]);
    }
    for (const job of ['millis', 'filled']) {
      assert.equal(flink[job].legacy.values.stops[0].at, STOP);
      assert.match(flink[job].zoned.values.stops, /^refused: .*TIMESTAMP_LTZ/);
    }
  });

  test('Flink refuses micros, or takes them for millis', () => {
    const { legacy, zoned } = flink.micros;
    assert.match(legacy.values.placed, /^refused: .*precision: 6/);
    assert.match(flink.derived.legacy.values.time, /^refused: .*precision: 6/);
    const wrong = new Date(PLACED_MICROS).toISOString().replace('+0', '+');
    assert.deepEqual(
      [zoned.values.placed, legacy.givenSchema.placed, flink.derived.legacy.givenSchema.time.utc],
      [wrong, wrong, wrong],
    );
  });

  test('Flink reads a packed column only if it is given the schema', () => {
    const { types, values, givenSchema } = flink.micros.legacy;
    assert.equal(types.paid_packed, 'VARBINARY(8)');
    assert.match(values.paid_packed, /^refused: Found .*PackedTimestamp/);
    assert.equal(givenSchema.paid_packed, PAID_PACKED);
  });

  test("Confluent's client decodes inline millis and micros", async () => {
    const [{ event: millis }] = await sandbox.receiveAvro('millis.out', 1);
    const [{ event: micros }] = await sandbox.receiveAvro('micros.out', 1);
    const times = (order) => [order.placed, order.paid, order.stops[0].at, order.refunded];
    const [placed, paid, stop] = [PLACED.millis, PAID, STOP].map(Date.parse);
    assert.deepEqual(times(millis), [placed, paid, stop, null]);
    assert.deepEqual(times(micros), [PLACED_MICROS, paid * 1000, stop * 1000, null]);
    assert.deepEqual([millis.placed_offset, millis.placed_original], [19_800, ORDER.placed]);
    assert.equal(micros.paid_packed.toString('hex'), PAID_PACKED);
  });

  test("Confluent's client refuses nanos, which a JavaScript number cannot hold", async () => {
    await assert.rejects(sandbox.receiveAvro('nanos.out', 1), /precision loss/);
  });
});
