import {
  acceptCompletion,
  autocompletion,
  type CompletionContext,
  type CompletionResult,
} from '@codemirror/autocomplete';
import { linter, lintKeymap } from '@codemirror/lint';
import type { EditorState, Extension } from '@codemirror/state';
import { activateHover, hoverTooltip, keymap, tooltips } from '@codemirror/view';
import { splitCode } from '../../words.ts';
import { ask } from './checker.ts';
import type { About, Spot } from './project.ts';

/** TypeScript's kinds of symbol that CodeMirror has no icon for, and the nearest that it has. */
const ICONS: Record<string, string> = {
  const: 'constant',
  let: 'variable',
  var: 'variable',
  parameter: 'variable',
  alias: 'variable',
  module: 'namespace',
  getter: 'property',
  'local function': 'function',
};

const element = (tag: string, ...content: (Node | string)[]): HTMLElement => {
  const made = document.createElement(tag);
  made.append(...content);
  return made;
};

function card({ signature, text }: About): HTMLElement {
  const prose = splitCode(text).map((part) => (part.isCode ? element('code', part.text) : part.text));
  const dom = element('div', element('samp', signature), ...(text ? [element('p', ...prose)] : []));
  dom.className = 'about';
  return dom;
}

/** Completion, hover and errors for `file`. `filesOf` gives the files of its server as they are now. */
export function typing(file: string, filesOf: () => Record<string, string>): Extension {
  const spotOf = ({ doc }: EditorState, at: number): Spot => ({
    file,
    at,
    files: { ...filesOf(), [file]: doc.toString() },
  });

  async function complete(context: CompletionContext): Promise<CompletionResult | null> {
    const word = context.matchBefore(/[\w$]*/);
    if (!word || !(context.explicit || context.matchBefore(/(\.|[A-Za-z_$][\w$]*)/))) return null;
    const spot = spotOf(context.state, context.pos);
    const found = (await ask((checker) => checker.completions(spot))) ?? [];
    return {
      from: word.from,
      validFor: /^[\w$]*$/,
      options: found.map(({ label, kind, isNear }) => ({
        label,
        type: ICONS[kind] ?? kind,
        boost: isNear ? 1 : 0,
        async info() {
          const about = await ask((checker) => checker.detail(spot, label));
          return about ? card(about) : null;
        },
      })),
    };
  }

  const hover = hoverTooltip(
    async ({ state }, at) => {
      const about = await ask((checker) => checker.hover(spotOf(state, at)));
      return about ? { pos: about.from, end: about.to, above: true, create: () => ({ dom: card(about) }) } : null;
    },
    { hideOnChange: true },
  );

  return [
    autocompletion({
      override: [complete],
      // Left to itself, a card with no room beside the list lies over it.
      positionInfo: (_view, list, _option, card, space) => ({
        style: `${space.bottom - list.bottom >= card.bottom - card.top ? 'top' : 'bottom'}: calc(100% + 4px); left: 0; max-width: ${space.right - list.left - 8}px`,
      }),
    }),
    hover,
    linter(
      async ({ state }) => {
        const errors = (await ask((checker) => checker.errors(spotOf(state, 0)))) ?? [];
        return errors.map((error) => ({ ...error, severity: 'error' }));
      },
      { delay: 500 },
    ),
    tooltips({ position: 'absolute', tooltipSpace: ({ dom }) => dom.getBoundingClientRect() }),
    keymap.of([
      { key: 'Tab', run: acceptCompletion },
      {
        key: 'Mod-i',
        preventDefault: true,
        run(view) {
          activateHover(view, view.state.selection.main.head, 1, { until: (change) => change.selection !== undefined });
          return true;
        },
      },
      ...lintKeymap,
    ]),
  ];
}
