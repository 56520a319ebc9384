// Starts and stops the programs under test. Everything listens on loopback, on free ports.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('../..', import.meta.url));
export const tsnorm = join(root, 'bin/tsnorm');
export const java = process.env.JAVA_HOME ? join(process.env.JAVA_HOME, 'bin/java') : 'java';
export const scratch = mkdtempSync(join(tmpdir(), 'tsnorm-interop-'));

const PATIENCE_MS = 120_000;
const running = new Set();

process.on('exit', () => {
  running.forEach((program) => program.child.kill());
  rmSync(scratch, { recursive: true, force: true });
});

/** Writes a file that is deleted on exit, and returns its path. */
export function scratchFile(name, content) {
  const file = join(scratch, name);
  writeFileSync(file, content);
  return file;
}

/** Writes NAME.properties, whose values need no escaping, and returns its path. */
export function propertiesFile(name, settings) {
  const lines = Object.entries(settings).map(([key, value]) => `${key}=${value}\n`);
  return scratchFile(`${name}.properties`, lines.join(''));
}

/** Runs a command to its end and returns its stdout; throws, with its output, if it fails. */
export function run(command, args, options = {}) {
  try {
    return execFileSync(command, args, { cwd: root, stdio: 'pipe', timeout: PATIENCE_MS, ...options });
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout ?? ''}`);
  }
}

/** Starts a program that runs until its stop() is called. */
export function start(command, args, options = {}) {
  const child = spawn(command, args, { cwd: root, stdio: ['ignore', 'pipe', 'pipe'], ...options });
  const ended = once(child, 'close');
  const program = {
    child,
    output: '',
    /** Returns what follows the label in each whole line "LABEL ..." of the output so far. */
    linesOf(label) {
      const whole = program.output.split('\n').slice(0, -1);
      return whole.filter((line) => line.startsWith(`${label} `)).map((line) => line.slice(label.length + 1));
    },
    async stop(signal) {
      running.delete(program);
      child.kill(typeof signal === 'string' ? signal : 'SIGTERM');
      await ended;
    },
  };
  for (const stream of [child.stdout, child.stderr]) {
    stream.on('data', (chunk) => (program.output += chunk));
  }
  running.add(program);
  return program;
}

/** Polls until probe() gives something, and returns that. Gives up if a program has died. */
export async function until(what, probe) {
  const deadline = Date.now() + PATIENCE_MS;
  const allAlive = () => [...running].every(({ child }) => child.exitCode === null);
  let failure = '';
  while (Date.now() < deadline && allAlive()) {
    try {
      const result = await probe();
      if (result) {
        return result;
      }
    } catch (error) {
      failure = error.message;
    }
    await sleep(250);
  }
  const outputs = [...running].map((program) => program.output).join('\n');
  throw new Error(`gave up waiting for ${what}\n${failure}\n${outputs}`);
}

export async function freeAddress() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return `127.0.0.1:${port}`;
}
