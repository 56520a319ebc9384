// The sandbox and the job, driven through the command line, with kcat as the Kafka client.
import assert from 'node:assert/strict';
import { after, before } from 'node:test';
import confluent from '@confluentinc/schemaregistry';
import { propertiesFile, run, scratchFile, start, tsnorm, until } from './processes.js';

const { AvroDeserializer, SchemaRegistryClient, SerdeType } = confluent;

/** Returns a sandbox that runs from before a file's first test until after its last. */
export function useSandbox() {
  const sandbox = {};
  before(async () => Object.assign(sandbox, await startSandbox()));
  after(() => sandbox.stop?.());
  return sandbox;
}

export async function startSandbox() {
  const program = start(tsnorm, ['sandbox', '--kafka-port', '0', '--registry-port', '0']);
  const [, broker, registryUrl] = await until('the sandbox', () =>
    program.output.match(/^ready bootstrap.servers=(\S+) schema.registry.url=(\S+)\n/m),
  );
  const registry = new SchemaRegistryClient({ baseURLs: [registryUrl] });
  const kcat = (...args) => run('kcat', ['-b', broker, ...args]);

  /** Writes settings for a job from the topic NAME to NAME.out and NAME.dlq. */
  function settingsFile(name, settings) {
    return propertiesFile(name, {
      'application.id': name,
      'bootstrap.servers': broker,
      'schema.registry.url': registryUrl,
      'tsnorm.input.topics': name,
      'tsnorm.output.topic': `${name}.out`,
      'tsnorm.dead.letter.topic': `${name}.dlq`,
      ...settings,
    });
  }

  /** Returns the committed records of a topic. */
  function read(topic) {
    const from = ['-C', '-t', topic, '-e', '-q', '-X', 'isolation.level=read_committed'];
    const bytes = kcat(...from, '-f', '%S %k %h\\n%s');
    const records = [];
    for (let at = 0; at < bytes.length; ) {
      const end = bytes.indexOf('\n', at) + 1;
      const [, size, key, headers] = bytes.toString('utf8', at, end).match(/^(-?\d+) (\S*) (.*)/);
      // A tombstone's size is -1.
      at = end + Math.max(0, Number(size));
      records.push({ key, headers, value: size < 0 ? null : bytes.subarray(end, at) });
    }
    return records;
  }

  function receive(topic, count) {
    return until(`${count} records in ${topic}`, () => {
      const records = read(topic);
      return records.length >= count && records;
    });
  }

  /** Gives each record an `event`, decoded by Confluent's client on its default settings. */
  async function receiveAvro(topic, count) {
    const deserializer = new AvroDeserializer(registry, SerdeType.VALUE, {});
    const records = await receive(topic, count);
    assert.equal(records.length, count);
    for (const record of records) {
      record.event = await deserializer.deserialize(topic, record.value);
    }
    return records;
  }

  return {
    broker,
    registry,
    read,
    receive,
    receiveAvro,
    settingsFile,
    stop: program.stop,
    startJob: (name, settings) => start(tsnorm, ['run', settingsFile(name, settings)]),
    // From a file, because kcat splits its stdin at line feeds, which Avro may hold.
    send: (topic, value, ...options) =>
      kcat('-P', '-t', topic, ...options, scratchFile('value', value)),
  };
}
