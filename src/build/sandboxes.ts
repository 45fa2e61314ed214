import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Code } from '../engine/protocol.ts';
import type { LabDefinition } from '../kit/lab/definition.ts';
import { loadLab } from '../services/scene.ts';
import { bundleLab } from './bundle.ts';
import { patched } from './patches.ts';
import { ROOT } from './root.ts';

/** The four servers that every sandbox has. */
export const SERVERS = ['bad', 'good', 'start', 'solution'] as const;

/** The file of an incident's service that exports the app. */
const INCIDENT_ENTRY = 'app.ts';

/** A server's code, and where in its sandbox that comes from. */
export interface Server extends Code {
  path: string;
}

/** A wrong answer, with the id of the check that must catch it. */
export interface WrongAnswer {
  code: Server;
  caughtBy: string | undefined;
}

/** A sandbox's folder, read and bundled. */
export interface Sandbox {
  id: string;
  program: string;
  lab: LabDefinition;
  servers: Record<(typeof SERVERS)[number], Server>;
  /** Wrong fixes. */
  traps: WrongAnswer[];
  /** For an incident, the solution with each fault put back alone. */
  faults: WrongAnswer[];
  /** Right answers other than the solution. */
  alternatives: Server[];
}

/** The path of something in a sandbox's folder. */
export function sandboxPath(id: string, ...names: string[]): string {
  return join(ROOT, 'sandboxes', id, ...names);
}

/** The ids of all sandboxes. */
export function sandboxIds(): string[] {
  const entries = readdirSync(sandboxPath(''), { withFileTypes: true });
  return entries
    .filter((entry) => entry.isDirectory())
    .map((entry) => entry.name)
    .sort();
}

/** Reads a sandbox. An incident's servers are folders, and its other answers are patches to its solution. */
export async function readSandbox(id: string): Promise<Sandbox> {
  const text = (path: string): string => readFileSync(sandboxPath(id, path), 'utf8');
  const namesIn = (folder: string): string[] =>
    existsSync(sandboxPath(id, folder)) ? readdirSync(sandboxPath(id, folder)).sort() : [];
  const readFile = (path: string): Server => ({ path, entry: path, files: { [path]: text(path) } });
  const readFolder = (path: string): Server => ({
    path,
    entry: INCIDENT_ENTRY,
    files: Object.fromEntries([INCIDENT_ENTRY, ...namesIn(path)].map((name) => [name, text(`${path}/${name}`)])),
  });

  const program = await bundleLab(sandboxPath(id, 'lab.ts'));
  const lab = loadLab(program);
  const [start, solution] = lab.incident
    ? [readFolder('start'), readFolder('solution')]
    : [readFile('start.ts'), readFile('solution.ts')];
  const [bad, good] = lab.incident ? [start, solution] : [readFile('bad.ts'), readFile('good.ts')];
  const answersIn = (folder: string): Server[] =>
    namesIn(folder)
      .map((name) => `${folder}/${name}`)
      .map((path) => (lab.incident ? { path, ...patched(solution, text(path), `${id}/${path}`) } : readFile(path)));
  const wrongIn = (folder: string): WrongAnswer[] =>
    answersIn(folder).map((code) => ({ code, caughtBy: /^\/\/ Caught by: ([\w-]+)/.exec(text(code.path))?.[1] }));

  return {
    id,
    program,
    lab,
    servers: { bad, good, start, solution },
    traps: wrongIn('traps'),
    faults: wrongIn('faults'),
    alternatives: answersIn('alternatives'),
  };
}
