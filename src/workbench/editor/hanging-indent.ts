import type { Extension } from '@codemirror/state';
import { Decoration, EditorView } from '@codemirror/view';

const DEEPEST = 12;

/** Starts the rest of a wrapped line a little past its indentation, so that the code keeps its shape on a phone. */
export const hangingIndent: Extension = EditorView.decorations.compute(['doc'], ({ doc }) =>
  Decoration.set(
    Array.from({ length: doc.lines }, (_, index) => {
      const { from, text } = doc.line(index + 1);
      const style = `text-indent: ${Math.min(DEEPEST, text.search(/\S|$/)) + 2}ch hanging`;
      return Decoration.line({ attributes: { style } }).range(from);
    }),
  ),
);
