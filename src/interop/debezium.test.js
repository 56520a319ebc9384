// Debezium's own connector reads a real PostgreSQL, and PostgreSQL says what each instant is.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { after, before, test } from 'node:test';
import { java, propertiesFile, run, scratch, scratchFile, start, tsnorm, until } from './processes.js';
import { startPostgres } from './postgres.js';
import { startSandbox } from './sandbox.js';
import { openShop, WHOLE_DATABASE, ZONE } from './shop.js';

const MODES = [
  'adaptive',
  'adaptive_time_microseconds',
  'connect',
  'isostring',
  'microseconds',
  'nanoseconds',
  'structured',
];
const TIMES = [
  '2025-03-10 09:15:00.123456',
  '1970-01-15 06:00:00',
  '1965-02-03 04:05:06.5',
  '1988-07-01 12:00:00',
  '0001-01-02 12:00:00',
  '9999-12-31 23:59:59.999',
  'infinity',
  '-infinity',
];

/** Each source's path, and the instant that it means, in SQL. */
const COLUMNS = {
  wall: ['payload.after.wall', `wall at time zone '${ZONE}'`],
  coarse: ['payload.after.coarse', `coarse at time zone '${ZONE}'`],
  zoned: ['payload.after.zoned', 'zoned'],
  day: ['payload.after.day', `day::timestamp at time zone '${ZONE}'`],
  joined: ['payload.after.day + payload.after.clock', `(day + clock) at time zone '${ZONE}'`],
};

let postgres;
let capture;

function insertRows(firstId) {
  const rows = TIMES.map((time, i) => {
    const clock = time.split(' ')[1] ?? '00:00';
    return `(${firstId + i}, '${time}', '${time}', '${time}', '${time}', '${clock}')`;
  });
  postgres.sql(`set timezone = '${ZONE}'; insert into times values ${rows.join(', ')}`);
}

const eventsOf = (mode) => capture.linesOf(mode);

const build = join(scratch, 'debezium');

function startDebezium(...args) {
  const options = ['-Xmx512m', '-XX:TieredStopAtLevel=1', '-Duser.timezone=UTC'];
  return start(java, [...options, '-cp', `${build}/classes:${build}/dependency/*`, ...args]);
}

before(async () => {
  const goals = ['compile', 'dependency:copy-dependencies', `-Dcapture.directory=${build}`];
  run('mvn', ['-B', '-q', '-f', 'src/interop/debezium/pom.xml', ...goals], { timeout: 900_000 });
  postgres = await startPostgres('wal_level=logical');
  postgres.sql(
    `create table times (id int primary key, wall timestamp, coarse timestamp(3), zoned timestamptz,
      day date, clock time); create publication times for table times`,
  );
  // The connector converts a snapshot's rows and the log's by different code, so both are tried.
  insertRows(0);
  capture = startDebezium('example.Capture', postgres.port, ...MODES);
  await until('the snapshots', () => MODES.every((mode) => eventsOf(mode).length >= TIMES.length));
  insertRows(TIMES.length);
  await until('the changes', () => MODES.every((mode) => eventsOf(mode).length >= 2 * TIMES.length));
});

after(async () => {
  await capture?.stop('SIGKILL');
  await postgres?.stop();
});

/** Returns a line of `try --json` for each event. */
function normalize(events, path) {
  const settings = scratchFile('debezium.properties', `tsnorm.path=${path}\ntsnorm.zone=${ZONE}\n`);
  const input = events.join('\n');
  const { stdout } = spawnSync(tsnorm, ['try', settings, '-', '--json'], { input, maxBuffer: 1 << 26 });
  return stdout.toString().trimEnd().split('\n').map(JSON.parse);
}

/** Returns each row's instant, as text to the nanosecond, or its infinity. */
function expected(instant, unit) {
  const text = `to_char(date_trunc('${unit}', at) at time zone 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS.US"000Z"')`;
  const rows = `(select id, ${instant} as at from times) as rows`;
  return postgres.sql(`select coalesce(${text}, at::text) from ${rows} order by id`).trimEnd().split('\n');
}

for (const [column, [path, instant]] of Object.entries(COLUMNS)) {
  test(`${column}: every mode gives PostgreSQL's instant, or a letter that says why`, () => {
    const events = MODES.flatMap((mode) => eventsOf(mode).map((text) => ({ mode, text })));
    const results = normalize(events.map((event) => event.text), path);
    const instants = { micro: expected(instant, 'microseconds'), milli: expected(instant, 'milliseconds') };
    assert.equal(results.length, 2 * TIMES.length * MODES.length);

    events.forEach(({ mode, text }, i) => {
      const row = JSON.parse(text).payload.after;
      // Connect's own types hold no more than milliseconds.
      const want = instants[mode === 'connect' && column !== 'zoned' ? 'milli' : 'micro'][row.id];
      const where = `${mode}, ${TIMES[row.id % TIMES.length]}: ${JSON.stringify(results[i]).slice(0, 300)}`;
      if (want.endsWith('infinity')) {
        assert.equal(results[i].error, 'OUT_OF_RANGE', where);
        assert.ok(results[i].message.includes(`database's ${want},`), where);
      } else if (row[column] === null) {
        // Debezium sends null for a year that nanoseconds cannot hold.
        assert.deepEqual([mode, results[i].error], ['nanoseconds', 'MISSING_FIELD'], where);
      } else {
        assert.equal(results[i].time?.utc, want, where);
      }
    });
  });
}

test("five lines give a whole database PostgreSQL's instants, and change nothing else", async (t) => {
  const running = [];
  t.after(async () => {
    for (const program of running.reverse()) {
      await program.stop();
    }
  });
  const sandbox = await startSandbox();
  running.push(sandbox);
  const shop = openShop(postgres);
  const tables = Object.keys(shop.counts);
  const included = tables.map((table) => `public.${table}`).join(',');
  running.push(startDebezium('example.Publish', postgres.port, sandbox.broker, included));
  async function receiveAll(prefix) {
    const records = {};
    for (const table of tables) {
      records[table] = await sandbox.receive(`${prefix}shop.public.${table}`, shop.counts[table]);
    }
    return records;
  }

  await receiveAll('');
  const settings = propertiesFile('shop', {
    'application.id': 'whole-database',
    'bootstrap.servers': sandbox.broker,
    'tsnorm.dead.letter.topic': 'letters',
    ...WHOLE_DATABASE,
  });
  running.push(start(tsnorm, ['run', settings]));
  // The job has met each table's first schema before a column is added.
  await receiveAll('utc.');
  shop.change();
  const inputs = await receiveAll('');
  const outputs = await receiveAll('utc.');

  shop.assertAllNormalized(inputs, outputs);
  assert.deepEqual(sandbox.read('letters'), []);
});
