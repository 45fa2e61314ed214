import { defaultKeymap, history, historyKeymap, isolateHistory } from '@codemirror/commands';
import { bracketMatching, indentOnInput } from '@codemirror/language';
import { Compartment, EditorState } from '@codemirror/state';
import { EditorView, keymap } from '@codemirror/view';
import type { JSX } from 'preact';
import { useEffect, useLayoutEffect, useRef } from 'preact/hooks';
import type { Location } from '../../engine/protocol.ts';
import type { Draft, Workspace } from '../state/draft.ts';
import { errorLine, markErrorLine } from './error-line.ts';
import { codeLook } from './look.ts';
import { startOfCode, startOfDifference } from './opening.ts';
import { typingStatus } from './typing/status.ts';

interface Props {
  workspace: Workspace;
  /** The file that the open one is there to be compared with. */
  counterpart: string | undefined;
  error: Location | undefined;
  /** Called on Ctrl+Enter. */
  onRun(): void;
}

// Each file keeps its cursor and its undo history while another is open.
const states = new WeakMap<Draft, EditorState>();
const typed = new Compartment();

// Unless it accepts a completion, Tab leaves the editor as it would any other field. Ctrl+] and Ctrl+[ indent.
function createState(draft: Draft, onRun: () => void): EditorState {
  const run = (): boolean => {
    onRun();
    return true;
  };
  return EditorState.create({
    doc: draft.text.peek(),
    extensions: [
      codeLook(`Code of ${draft.file}`),
      history(),
      indentOnInput(),
      bracketMatching(),
      errorLine,
      typed.of([]),
      keymap.of([{ key: 'Mod-Enter', run }, ...defaultKeymap, ...historyKeymap]),
      EditorView.updateListener.of(({ docChanged, state, transactions }) => {
        states.set(draft, state);
        const isTyping = transactions.some((each) => each.isUserEvent('input') || each.isUserEvent('delete'));
        if (isTyping && typingStatus.value === 'off') typingStatus.value = 'loading';
        if (docChanged) draft.type(state.doc.toString());
      }),
    ],
  });
}

// A file that is taller than the editor opens past its imports, and far enough on that its first difference from
// its counterpart is at most a third of the way down. The page itself must not scroll.
function scrollToPoint(view: EditorView, counterpart: string | undefined): void {
  view.requestMeasure({
    read({ state, scrollDOM: { scrollHeight, clientHeight }, documentPadding }) {
      const text = state.doc.toString();
      const wanted = Math.max(
        view.lineBlockAt(startOfCode(text)).top,
        view.lineBlockAt(startOfDifference(text, counterpart ?? text)).top - clientHeight / 3,
      );
      const { top } = view.lineBlockAtHeight(Math.min(wanted, scrollHeight - clientHeight - documentPadding.top));
      return top && top + documentPadding.top;
    },
    write: (top) => view.scrollDOM.scrollTo({ top }),
  });
}

/** Edits a workspace's open file. */
export function Editor({ workspace, counterpart, error, onRun }: Props): JSX.Element {
  const [draft, jump] = [workspace.open.value, workspace.jump];
  const parent = useRef<HTMLDivElement>(null);
  const view = useRef<EditorView>();
  const latestOnRun = useRef(onRun);
  latestOnRun.current = onRun;
  const text = draft.text.value;

  useLayoutEffect(() => {
    const state = states.get(draft) ?? createState(draft, () => latestOnRun.current());
    const opened = new EditorView({ state, parent: parent.current as HTMLElement });
    view.current = opened;
    scrollToPoint(opened, counterpart);
    return () => opened.destroy();
  }, [draft]);

  const wantsTypes = typingStatus.value !== 'off';
  useEffect(() => {
    const opened = view.current;
    if (!wantsTypes) return;
    import('./typing/extension.ts').then(
      ({ typing }) => {
        if (view.current === opened)
          opened?.dispatch({ effects: typed.reconfigure(typing(draft.file, () => workspace.code.files)) });
      },
      () => (typingStatus.value = 'failed'),
    );
  }, [draft, wantsTypes]);

  // Reset, its undoing and another tab change the draft from outside.
  useLayoutEffect(() => {
    const doc = view.current?.state.doc;
    const insert = draft.text.peek();
    if (doc && doc.toString() !== insert)
      view.current?.dispatch({ changes: { from: 0, to: doc.length, insert }, annotations: isolateHistory.of('full') });
  }, [draft, text]);

  useEffect(
    () => view.current?.dispatch({ effects: markErrorLine.of(error?.file === draft.file ? error.line : undefined) }),
    [draft, error],
  );

  useEffect(() => {
    const doc = view.current?.state.doc;
    if (!doc || !jump.value) return;
    view.current?.dispatch({
      selection: { anchor: doc.line(Math.min(jump.value.line, doc.lines)).to },
      scrollIntoView: true,
    });
    view.current?.focus();
    jump.value = undefined;
  }, [jump.value]);

  return <div class="editor" ref={parent} />;
}
