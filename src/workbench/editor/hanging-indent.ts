import type { Extension } from '@codemirror/state';
import { Decoration, EditorView } from '@codemirror/view';

const DEEPEST = 12;

const indents = Array.from({ length: DEEPEST + 1 }, (_, depth) =>
  Decoration.line({ attributes: { style: `text-indent: ${depth + 2}ch hanging` } }),
);

/** Starts the rest of a wrapped line a little past its indentation, so that the code keeps its shape on a phone. */
export const hangingIndent: Extension = EditorView.decorations.of(({ state: { doc }, viewport }) => {
  const [first, last] = [doc.lineAt(viewport.from).number, doc.lineAt(viewport.to).number];
  return Decoration.set(
    Array.from({ length: last - first + 1 }, (_, index) => {
      const { from, text } = doc.line(first + index);
      return (indents[Math.min(DEEPEST, text.search(/\S|$/))] as Decoration).range(from);
    }),
  );
});
