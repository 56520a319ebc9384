// A Kafka Connect worker reads inline JSON in Connect's own envelope.
import assert from 'node:assert/strict';
import { after, before, describe, test } from 'node:test';
import { packedHex } from '../packed.js';
import { until } from '../processes.js';
import { normalize, sandbox, startWorker } from './setup.js';

const field = (name, type, more) => ({ field: name, type, optional: false, ...more });
const SCHEMA = {
  type: 'struct',
  fields: [
    field('ts', 'string'),
    field('paid', 'int64', { name: 'io.debezium.time.MicroTimestamp', version: 1, optional: true }),
    field('due', 'string', { optional: true, default: '2000-01-01T00:00:00+01:00' }),
    field('parcel', 'struct', { fields: [field('sent', 'int32')] }),
    field('scans', 'array', { items: { type: 'string', optional: true } }),
    field('count', 'int64'),
  ],
};
const FULL = {
  ts: '2020-04-29T10:18:15.250+05:30',
  // Debezium counts a wall time as if it were UTC. This one is noon in Berlin.
  paid: Date.parse('2024-07-01T12:00:00.125Z') * 1000 + 999,
  due: '1969-07-20T13:17:40-07:00',
  parcel: { sent: Date.parse('2021-01-02T03:04:05Z') / 1000 },
  scans: ['10/Mar/2025:10:15:00 +0100', null],
  // The digits that ts comes out with, in a field that is no timestamp.
  count: Date.parse('2020-04-29T04:48:15.250Z'),
};
const SPARSE = { ...FULL, paid: null, due: null, scans: [] };

const SETTINGS = {
  'tsnorm.input.topics': 'connect',
  'tsnorm.output.shape': 'inline',
  'tsnorm.output.encoding': 'unix-millis',
  'tsnorm.zone': 'Europe/Berlin',
  'tsnorm.path': 'payload.ts',
  'tsnorm.field.paid.path': 'payload.paid',
  'tsnorm.field.due.path': 'payload.due',
  'tsnorm.field.sent.path': 'payload.parcel.sent',
};

const FLATTEN = {
  'transforms.flat.type': 'org.apache.kafka.connect.transforms.Flatten$Value',
  'transforms.flat.delimiter': '_',
};
const toText = (name) => ({
  [`transforms.${name}.type`]: 'org.apache.kafka.connect.transforms.TimestampConverter$Value',
  [`transforms.${name}.field`]: name,
  [`transforms.${name}.target.type`]: 'string',
  [`transforms.${name}.format`]: 'yyyy-MM-dd HH:mm:ss.SSS',
  // This applies to a plain int64 alone, so only a Timestamp comes out as the right time.
  [`transforms.${name}.unix.precision`]: 'microseconds',
});
const AS_TEXT = ['ts', 'paid', 'due', 'parcel_sent', 'count'];
const SINKS = {
  plain: { topics: 'connect.out' },
  text: Object.assign(
    { topics: 'connect.out', transforms: ['flat', ...AS_TEXT].join(), ...FLATTEN },
    ...AS_TEXT.map(toText),
  ),
  flat: { topics: 'columns.out', transforms: 'flat', ...FLATTEN },
};

const timestamp = (value) => `org.apache.kafka.connect.data.Timestamp ${value}`;

describe('Kafka Connect', () => {
  let worker;

  const rowsOf = (sink) =>
    until(`two rows in the sink ${sink}`, () => {
      const lines = worker.linesOf(sink);
      return lines.length >= 2 && lines.map((line) => JSON.parse(line));
    });

  before(async () => {
    for (const payload of [FULL, SPARSE]) {
      sandbox.send('connect', JSON.stringify({ schema: SCHEMA, payload }));
    }
    // Two jobs, because an array's members have no names to give to columns.
    await Promise.all([
      normalize('connect', { ...SETTINGS, 'tsnorm.field.scans.path': 'payload.scans[*]' }, 2),
      normalize('columns', { ...SETTINGS, 'tsnorm.output.columns': 'offset,packed,flags,original' }, 2),
    ]);
    const sinks = Object.entries(SINKS).map(([name, own]) => [name, { 'connector.class': 'example.PrintSink', ...own }]);
    worker = await startWorker('sinks', Object.fromEntries(sinks));
  });

  after(() => worker?.stop('SIGKILL'));

  test('a sink gets Timestamps: required, null, by default, in a struct and in an array', async () => {
    const full = {
      ts: timestamp('2020-04-29T04:48:15.250Z'),
      paid: timestamp('2024-07-01T10:00:00.125Z'),
      due: timestamp('1969-07-20T20:17:40Z'),
      parcel: { sent: timestamp('2021-01-02T03:04:05Z') },
      scans: [timestamp('2025-03-10T09:15:00Z'), timestamp(null)],
      count: `int64 ${FULL.count}`,
    };
    const sparse = { ...full, paid: timestamp(null), due: timestamp('1999-12-31T23:00:00Z'), scans: [] };
    assert.deepEqual(await rowsOf('plain'), [full, sparse]);
  });

  test('TimestampConverter takes them as Timestamps, unlike an int64 of the same digits', async () => {
    const [full, sparse] = await rowsOf('text');
    assert.deepEqual(
      [full.ts, full.paid, full.due, full.parcel_sent, sparse.paid, sparse.due],
      [
        'string 2020-04-29 04:48:15.250',
        'string 2024-07-01 10:00:00.125',
        'string 1969-07-20 20:17:40.000',
        'string 2021-01-02 03:04:05.000',
        'string null',
        'string 1999-12-31 23:00:00.000',
      ],
    );
    assert.match(full.count, /^string 1970-01-19 /);
  });

  test('Flatten keeps each Timestamp, and the columns beside it', async () => {
    const [full, sparse] = await rowsOf('flat');
    const columns = (row, name) =>
      ['', '_offset', '_packed', '_flags', '_original'].map((suffix) => row[name + suffix]);
    assert.deepEqual(columns(full, 'ts'), [
      timestamp('2020-04-29T04:48:15.250Z'),
      'int32 19800',
      `string ${packedHex(FULL.ts, 19_800)}`,
      'string ',
      `string ${FULL.ts}`,
    ]);
    assert.deepEqual(columns(full, 'parcel_sent'), [
      timestamp('2021-01-02T03:04:05Z'),
      'int32 3600',
      `string ${packedHex('2021-01-02T03:04:05Z', 3600)}`,
      'string ZONE_APPLIED,UNIT_INFERRED',
      `string ${FULL.parcel.sent}`,
    ]);
    const nulls = [timestamp(null), 'int32 null', 'string null', 'string null', 'string null'];
    assert.deepEqual(columns(sparse, 'paid'), nulls);
  });
});
