// A small shop in PostgreSQL, and what its change events must become, whoever captures them.
import assert from 'node:assert/strict';

export const ZONE = 'Asia/Shanghai';

/** All that a job for the whole database is told, for topics named shop.SCHEMA.TABLE. */
export const WHOLE_DATABASE = {
  'tsnorm.input.pattern': 'shop[.].*',
  'tsnorm.output.topic': 'utc.${topic}',
  'tsnorm.output.shape': 'inline',
  'tsnorm.find': 'types',
  'tsnorm.zone': ZONE,
};

// An id and a version name one state of a row. Many other values would read as times.
const TABLES = {
  orders: `placed timestamp, paid timestamptz, packed timestamp(3) default '2020-01-01 00:00:00',
    phone bigint, note text, total numeric(14, 2)`,
  customers: 'joined timestamp(0) not null, born date, wakes time, calls timetz, patience interval',
  prices: 'valid_from timestamp, valid_to timestamp, amount numeric',
  tags: 'name text',
};

const FIRST_ROWS = `
  insert into orders values
    (1500000123, 1, '2025-03-10 09:15:00.123456', '2025-03-10 09:15:00.5-04', default,
      1714814100000, '2024-05-04 10:00:00', 1714814100.25),
    (2, 1, '1988-07-01 12:00:00', null, null, 9007199254740993, 'none', null);
  insert into customers values
    (1, 1, '1965-02-03 04:05:06', '1990-01-01', '06:30:00.25', '09:00+02', '1 day 02:03:04');
  insert into prices values (1, 1, '0001-01-01 00:00:00', '9999-12-31 23:59:59.999999', 19.990);
  insert into tags values (1, 1, '20240504')`;

/** Each is a statement that changes one row, or none, of a table. */
const CHANGES = [
  ['orders', `insert into orders values (3, 1, '1970-01-15 06:00', '1970-01-01 00:00Z', default, 1, '', 0)`],
  ['orders', `update orders set version = 2, paid = '2025-06-01 00:00:00.000001+05:30' where id = 2`],
  ['orders', 'insert into orders (id, version, packed) values (4, 1, null)'],
  ['orders', 'alter table orders add column shipped timestamp'],
  ['orders', `update orders set version = 2, shipped = '2025-03-11 07:59:59.9' where id = 1500000123`],
  ['orders', 'delete from orders where id = 1500000123'],
  ['customers', `insert into customers values (2, 1, '2025-01-01', '2000-02-29', '00:00', '23:59-11', '-3 hours')`],
  ['customers', 'delete from customers where id = 1'],
  ['prices', `update prices set version = 2, valid_to = '2025-04-01 00:00' where id = 1`],
  ['prices', `insert into prices values (2, 1, '2025-04-01 00:00', '9999-12-31 00:00', 1500000123)`],
  ['tags', `update tags set version = 2, name = '2024-05-04T10:00:00+02:00'`],
];

/** Creates and fills the tables, and the publication "shop". The server needs wal_level=logical. */
export function openShop(postgres) {
  const tables = Object.keys(TABLES);
  for (const [table, columns] of Object.entries(TABLES)) {
    postgres.sql(`create table ${table} (id int primary key, version int, ${columns});
      alter table ${table} replica identity full`);
  }
  postgres.sql(`${FIRST_ROWS}; create publication shop for table ${tables.join(', ')}`);
  const lines = (query) => postgres.sql(query).split('\n').filter(Boolean);
  const counts = Object.fromEntries(tables.map((table) => [table, lines(`select id from ${table}`).length]));
  const instants = new Map();

  /** Has PostgreSQL say what each timestamp of the table's present rows is in UTC. */
  function noteInstants(table) {
    const pairs = lines(`select column_name, udt_name from information_schema.columns
      where table_name = '${table}' and udt_name like 'timestamp%'`).map((line) => {
      const [column, type] = line.split('|');
      const isMarker = `${column}::date = '9999-12-31' or ${column} = '0001-01-01'`;
      const utc =
        type === 'timestamptz'
          ? `${column} at time zone 'UTC'`
          : `case when ${isMarker} then ${column} else ${column} at time zone '${ZONE}' at time zone 'UTC' end`;
      return `'${column}', to_char(${utc}, 'YYYY-MM-DD"T"HH24:MI:SS.US"Z"')`;
    });
    for (const line of lines(`select id, version, json_build_object(${pairs.join(', ')}) from ${table}`)) {
      const [id, version, json] = line.split('|');
      instants.set(`${table} ${id} ${version}`, JSON.parse(json));
    }
  }
  tables.forEach(noteInstants);

  return {
    /** How many records each table's topic has by now, tombstones included. */
    counts,

    change() {
      for (const [table, statement] of CHANGES) {
        postgres.sql(statement);
        noteInstants(table);
        counts[table] += { alter: 0, delete: 2 }[statement.split(' ')[0]] ?? 1;
      }
    },

    /** Takes each table's records after change(), as they were captured and as they came out. */
    assertAllNormalized(inputs, outputs) {
      const operations = new Set();
      for (const table of Object.keys(TABLES)) {
        assert.equal(inputs[table].length, counts[table], table);
        // Only the records of one key have an order.
        const [sent, written] = [inputs, outputs].map((all) => all[table].sort((a, b) => a.key.localeCompare(b.key)));
        assert.deepEqual(written.map(({ key }) => key), sent.map(({ key }) => key));
        sent.forEach(({ value }, i) => {
          operations.add(value === null ? 'tombstone' : JSON.parse(value).payload.op);
          if (value === null) {
            assert.equal(written[i].value, null);
          } else {
            this.assertNormalized(table, String(value), String(written[i].value));
          }
        });
      }
      assert.deepEqual([...operations].sort(), ['c', 'd', 'r', 'tombstone', 'u']);
    },

    /** Takes the text of an event in Connect's JSON, and that of what the job made of it. */
    assertNormalized(table, input, output) {
      const [want, got] = [input, output].map(parseExactly);
      for (const side of ['before', 'after']) {
        const row = want.payload[side];
        if (row === null) {
          continue;
        }
        const [wanted, written] = [want, got].map(({ schema }) => schema.fields.find(named(side)).fields);
        const times = instants.get(`${table} ${row.id} ${row.version}`);
        for (const column of Object.keys(row)) {
          if (column in times) {
            row[column] = times[column];
            assert.equal(written.find(named(column)).type, 'string', `${table}.${column}`);
          } else {
            assert.deepEqual(written.find(named(column)), wanted.find(named(column)));
          }
        }
      }
      assert.deepEqual(got.payload, want.payload);
    },
  };
}

const named = (name) => (field) => field.field === name;

/** Keeps long numbers as their digits, which a double would round. */
function parseExactly(json) {
  return JSON.parse(json.replace(/(?<=":)-?\d{16,}(?=[,}])/g, '{"digits":"$&"}'));
}
