import { typescriptLanguage } from '@codemirror/lang-javascript';
import { HighlightStyle, syntaxHighlighting } from '@codemirror/language';
import type { Extension } from '@codemirror/state';
import { EditorView, lineNumbers } from '@codemirror/view';
import { tags } from '@lezer/highlight';
import { hangingIndent } from './hanging-indent.ts';

const colours = HighlightStyle.define([
  { tag: [tags.keyword, tags.bool, tags.null], color: 'var(--code-keyword)' },
  { tag: [tags.string, tags.special(tags.string), tags.regexp], color: 'var(--code-string)' },
  { tag: tags.number, color: 'var(--code-number)' },
  {
    tag: [
      tags.function(tags.variableName),
      tags.function(tags.propertyName),
      tags.function(tags.definition(tags.variableName)),
    ],
    color: 'var(--code-function)',
  },
  { tag: [tags.typeName, tags.className], color: 'var(--code-type)' },
  { tag: tags.comment, color: 'var(--muted)' },
]);

/** What the editor and the diff share: TypeScript in the site's colours, under a name for screen readers. */
export function codeLook(label: string): Extension {
  return [
    typescriptLanguage,
    syntaxHighlighting(colours),
    lineNumbers(),
    EditorView.lineWrapping,
    hangingIndent,
    EditorView.contentAttributes.of({ 'aria-label': label, tabindex: '0' }),
  ];
}
