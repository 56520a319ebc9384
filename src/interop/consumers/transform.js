// The transform's jar, alone on a real worker's plugin path, and beside nothing but Connect's API.
// Debezium and the sink are on the worker's class path.
import assert from 'node:assert/strict';
import { copyFileSync, mkdirSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { after, before, describe, test } from 'node:test';
import { startPostgres } from '../postgres.js';
import { java, root, run, scratch, until } from '../processes.js';
import { openShop, ZONE } from '../shop.js';
import { build, JVM, sandbox, startWorker } from './setup.js';

const [, VERSION] = readFileSync(join(root, 'pom.xml'), 'utf8').match(/<version>(.+?)</);
const JAR = resolve(root, process.env.CONNECT_JAR ?? `target/tsnorm-${VERSION}-connect.jar`);
const TYPE = 'io.tsnorm.connect.Normalize$Value';

describe("the transform's jar", () => {
  test('is under 2 MB, with the zone rules and no class outside io/tsnorm', () => {
    const entries = String(run(java.replace(/java$/, 'jar'), ['tf', JAR])).split('\n');
    assert.ok(statSync(JAR).size < 2_000_000, `${statSync(JAR).size} bytes`);
    assert.ok(entries.includes('io/tsnorm/time/zoneinfo/Europe/Berlin'));
    assert.deepEqual(entries.filter((name) => name.endsWith('.class') && !name.startsWith('io/tsnorm/')), []);
  });

  for (const [release, folder] of [['3.9', 'oldest'], ['4.4', 'dependency']]) {
    test(`runs with only the API of Connect ${release}`, () => {
      const find = (where, prefix) =>
        join(build, where, readdirSync(join(build, where)).find((name) => name.startsWith(prefix)));
      const api = ['connect-api', 'kafka-clients'].map((name) => find(folder, `${name}-${release}.`));
      const path = [join(build, 'classes'), JAR, ...api, find('dependency', 'slf4j-api-')].join(':');
      const lines = String(run(java, [...JVM, '-cp', path, 'example.BareTransform'])).trimEnd().split('\n');
      const result = `${VERSION} 2024-07-01T10:00:00Z 'up at ${Date.parse('2024-01-01T00:00Z')} again' DST_GAP`;
      assert.deepEqual(lines.sort(), [`Key ${result}`, `Value ${result}`]);
    });
  }
});

const SINK = {
  'connector.class': 'example.PrintSink',
  topics: 'visits',
  transforms: 'time',
  'transforms.time.type': TYPE,
  'transforms.time.path': 'ts',
  'transforms.time.output.encoding': 'unix-millis',
  'errors.tolerance': 'all',
  'errors.deadletterqueue.topic.name': 'visits.refused',
  'errors.deadletterqueue.topic.replication.factor': '1',
  'errors.deadletterqueue.context.headers.enable': 'true',
};

const visit = (ts) =>
  JSON.stringify({ schema: { type: 'struct', fields: [{ field: 'ts', type: 'string' }] }, payload: { ts } });

/** A connector that writes the shop's changes to topics named NAME.public.TABLE. */
const debezium = (name, port, tables) => ({
  'connector.class': 'io.debezium.connector.postgresql.PostgresConnector',
  'topic.prefix': name,
  'slot.name': name,
  'plugin.name': 'pgoutput',
  'publication.name': 'shop',
  'table.include.list': tables.map((table) => `public.${table}`).join(),
  'database.hostname': '127.0.0.1',
  'database.port': port,
  'database.user': 'postgres',
  'database.dbname': 'postgres',
  'value.converter': 'org.apache.kafka.connect.json.JsonConverter',
  // Otherwise the converter writes a column's default where PostgreSQL has null.
  'value.converter.replace.null.with.default': 'false',
  // The rest of an event says who captured it and when, so two connectors differ there.
  transforms: 'rows',
  'transforms.rows.type': 'org.apache.kafka.connect.transforms.ReplaceField$Value',
  'transforms.rows.include': 'before,after,op',
});

describe('the transform in a worker', () => {
  let postgres;
  let shop;
  let worker;

  before(async () => {
    postgres = await startPostgres('wal_level=logical');
    shop = openShop(postgres);
    const tables = Object.keys(shop.counts);
    const plugins = join(scratch, 'plugins');
    mkdirSync(plugins);
    copyFileSync(JAR, join(plugins, 'tsnorm-connect.jar'));
    for (const ts of ['2024-05-04T12:00:00+02:00', '2024-05-04 12:00', '04/May/2024:12:00:00 -0700']) {
      sandbox.send('visits', visit(ts), '-p', '0');
    }
    const connectors = {
      visits: SINK,
      raw: debezium('raw', postgres.port, tables),
      utc: {
        ...debezium('utc', postgres.port, tables),
        transforms: 'time,rows',
        'transforms.time.type': TYPE,
        'transforms.time.find': 'types',
        'transforms.time.zone': ZONE,
      },
    };
    worker = await startWorker('transform', connectors, { 'plugin.path': plugins });
  });

  after(async () => {
    await worker?.stop('SIGKILL');
    await postgres?.stop();
  });

  test("gives Debezium's events PostgreSQL's instants, and changes no other column", async () => {
    async function receiveAll(name) {
      const records = {};
      for (const [table, count] of Object.entries(shop.counts)) {
        records[table] = await sandbox.receive(`${name}.public.${table}`, count);
      }
      return records;
    }
    // Both snapshots are taken before anything changes.
    await receiveAll('raw');
    await receiveAll('utc');
    shop.change();
    shop.assertAllNormalized(await receiveAll('raw'), await receiveAll('utc'));
  });

  test("a sink's refused record reaches the dead-letter topic, with our code and message", async () => {
    const rows = await until('two rows', () => worker.linesOf('visits').length >= 2 && worker.linesOf('visits'));
    assert.deepEqual(
      rows.map((row) => JSON.parse(row).ts),
      ['10', '19'].map((hour) => `org.apache.kafka.connect.data.Timestamp 2024-05-04T${hour}:00:00Z`),
    );
    // One header is a stack trace, whose line feeds sandbox.read does not expect.
    const letters = (format) =>
      String(run('kcat', ['-b', sandbox.broker, '-C', '-t', 'visits.refused', '-e', '-q', '-f', format]));
    assert.equal(await until('the letter', () => letters('%s')), visit('2024-05-04 12:00'));
    const headers = letters('%h');
    assert.ok(headers.includes(`__connect.errors.class.name=${TYPE},`), headers);
    assert.match(headers, /__connect\.errors\.exception\.message=MISSING_ZONE: field "ts": "2024-05-04 12:00".* set zone\b/);
  });

  test('validation lists our keys, and names a bad one', async () => {
    const { error_count: errors, configs } = await until('the validation', async () => {
      const response = await fetch(`${worker.url}/connector-plugins/PrintSink/config/validate`, {
        method: 'PUT',
        headers: { 'content-type': 'application/json' },
        body: JSON.stringify({ ...SINK, name: 'bad', 'transforms.time.zone': 'Europe/Berlim' }),
      });
      assert.equal(response.status, 200, await response.clone().text());
      return response.json();
    });
    const names = configs.map(({ definition }) => definition?.name);
    for (const key of ['path', 'find', 'zone', 'date.order', 'output.encoding', 'output.record.timestamp']) {
      assert.ok(names.includes(`transforms.time.${key}`), key);
    }
    assert.ok(!names.includes('transforms.time.split'));
    const bad = configs.map(({ value }) => value).filter((value) => value?.errors.length > 0);
    assert.deepEqual([errors, bad.map(({ name }) => name)], [1, ['transforms.time.zone']]);
    assert.match(bad[0].errors[0], /Europe\/Berlin/);
  });
});
