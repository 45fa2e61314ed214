import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { letterOf } from '../progress/letter.ts';
import type { Teaching } from '../workshop/material.ts';
import { readLesson } from './bank.ts';
import type { Page } from './lessons.ts';
import { ROOT } from './root.ts';
import { readSandbox, type Sandbox, sandboxIds, sandboxPath } from './sandboxes.ts';

const PROMPTS = 3;

/** One trap for each check, or an incident's faults, with the reason on its second line. */
function trapsOf({ id, lab, traps, faults }: Sandbox): Teaching['traps'] {
  return lab.exercise.checks.flatMap((check) => {
    const trap = [...faults, ...traps].find(({ caughtBy }) => caughtBy === check.id);
    const comments = trap && /^.*\n((?:\/\/ .*\n)+)/.exec(readFileSync(sandboxPath(id, trap.code.path), 'utf8'))?.[1];
    return comments
      ? {
          check: check.title,
          why: comments
            .replace(/^\/\/ /gm, '')
            .replace(/\s+/g, ' ')
            .trim(),
        }
      : [];
  });
}

/** A lesson's speaker notes and discussion prompts. They are drawn from the lesson, so they cannot fall out of step with it. */
export async function readTeaching(page: Page): Promise<Teaching> {
  const { prediction, cheat, interview = [], drills = [] } = readLesson(page);
  const sandbox = sandboxIds().includes(page.id) ? await readSandbox(page.id) : undefined;
  const borrowed = /<Demo lab="([\w-]+)"/.exec(readFileSync(join(ROOT, 'lessons', `${page.slug}.mdx`), 'utf8'))?.[1];
  const [opening, ...followUps] = interview;
  const notes = {
    'Open by asking': opening?.question,
    'Expect to hear': opening?.wrong,
    'The poll’s answer': prediction && `${letterOf(prediction.answer)}. ${prediction.because}`,
    'To show it': prediction?.toSee,
    'Point at': cheat?.sign,
    'If there is time, press Sweep': sandbox?.lab.demo.sweep?.shows,
    'The fix': cheat?.fix,
    'Close on its price': cheat?.price,
    'In thirty seconds': opening?.answer,
  };
  return {
    description: page.description,
    prediction,
    lab: sandbox?.id ?? borrowed,
    files: Object.keys(sandbox?.servers.start.files ?? {}),
    checks: Object.fromEntries(sandbox?.lab.exercise.checks.map(({ id, title }) => [id, title]) ?? []),
    notes: Object.entries(notes).flatMap(([label, text]) => (text ? { label, text } : [])),
    traps: sandbox ? trapsOf(sandbox) : [],
    prompts: [...drills.filter(({ kind }) => kind === 'design').slice(0, 1), ...followUps]
      .slice(0, PROMPTS)
      .reverse()
      .map(({ question, answer }) => ({ question, answer })),
  };
}
