// The sandbox and the job, driven through the command line, with kcat as the Kafka client.
import { run, scratchFile, start, tsnorm, until } from './processes.js';

export async function startSandbox() {
  const program = start(tsnorm, ['sandbox', '--kafka-port', '0', '--registry-port', '0']);
  const [, broker, registry] = await until('the sandbox', () =>
    program.output.match(/^ready bootstrap.servers=(\S+) schema.registry.url=(\S+)\n/m),
  );
  const kcat = (...args) => run('kcat', ['-b', broker, ...args]);

  /** Writes settings for a job from the topic NAME to NAME.out and NAME.dlq. */
  function settingsFile(name, settings) {
    const all = {
      'application.id': name,
      'bootstrap.servers': broker,
      'schema.registry.url': registry,
      'tsnorm.input.topics': name,
      'tsnorm.output.topic': `${name}.out`,
      'tsnorm.dead.letter.topic': `${name}.dlq`,
      ...settings,
    };
    const lines = Object.entries(all).map(([key, value]) => `${key}=${value}\n`);
    return scratchFile(`${name}.properties`, lines.join(''));
  }

  /** Returns the committed records of a topic. */
  function read(topic) {
    const from = ['-C', '-t', topic, '-e', '-q', '-X', 'isolation.level=read_committed'];
    const bytes = kcat(...from, '-f', '%S %k %h\\n%s');
    const records = [];
    for (let at = 0; at < bytes.length; ) {
      const end = bytes.indexOf('\n', at) + 1;
      const [, size, key, headers] = bytes.toString('utf8', at, end).match(/^(\d+) (\S*) (.*)/);
      at = end + Number(size);
      records.push({ key, headers, value: bytes.subarray(end, at) });
    }
    return records;
  }

  return {
    registry,
    settingsFile,
    stop: program.stop,
    startJob: (name, settings) => start(tsnorm, ['run', settingsFile(name, settings)]),
    // From a file, because kcat splits its stdin at line feeds, which Avro may hold.
    send: (topic, value, ...options) =>
      kcat('-P', '-t', topic, ...options, scratchFile('value', value)),
    receive: (topic, count) =>
      until(`${count} records in ${topic}`, () => {
        const records = read(topic);
        return records.length >= count && records;
      }),
  };
}
