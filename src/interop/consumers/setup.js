// The sandbox, and the build of the Maven project in this folder.
import { join } from 'node:path';
import { before } from 'node:test';
import { freeAddress, java, propertiesFile, run, scratch, start } from '../processes.js';
import { useSandbox } from '../sandbox.js';

// Each job handles a record or two, so the optimizing compiler would only slow its start.
process.env.JAVA_OPTS ??= '-XX:TieredStopAtLevel=1';

export const sandbox = useSandbox();
export const build = join(scratch, 'consumers');
export const libraries = `${build}/classes:${build}/dependency/*`;
// A zone far from UTC shows up a reader that takes an instant for a wall time.
export const JVM = ['-Xmx512m', '-XX:TieredStopAtLevel=1', '-Duser.timezone=Pacific/Chatham'];

before(() => {
  const project = ['-f', 'src/interop/consumers/pom.xml', `-Dconsumers.directory=${build}`];
  const goals = ['compile', 'dependency:copy-dependencies', 'dependency:copy'];
  run('mvn', ['-B', '-q', ...project, ...goals], { timeout: 900_000 });
});

/** Runs a job until it has written so many records, and returns them. */
export function normalize(name, settings, count) {
  const job = sandbox.startJob(name, settings);
  return sandbox.receive(`${name}.out`, count).finally(job.stop);
}

/** Starts a standalone Connect worker. Takes each connector's settings by its name. */
export async function startWorker(id, connectors, more) {
  const url = `http://${await freeAddress()}`;
  const worker = propertiesFile(`${id}-worker`, {
    'bootstrap.servers': sandbox.broker,
    listeners: url,
    'key.converter': 'org.apache.kafka.connect.storage.StringConverter',
    'value.converter': 'org.apache.kafka.connect.json.JsonConverter',
    'consumer.isolation.level': 'read_committed',
    'offset.storage.file.filename': join(scratch, `${id}-offsets`),
    'plugin.discovery': 'service_load',
    ...more,
  });
  const files = Object.entries(connectors).map(([name, settings]) =>
    propertiesFile(`${name}-connector`, { name, ...settings }),
  );
  const main = 'org.apache.kafka.connect.cli.ConnectStandalone';
  return Object.assign(start(java, [...JVM, '-cp', libraries, main, worker, ...files]), { url });
}
