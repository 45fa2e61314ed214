import type { JSX } from 'preact';

/** Files as plain text, each under its name. */
export function Listings({ files }: { files: [name: string, text: string | undefined][] }): JSX.Element {
  return (
    <>
      {files.map(([name, text]) => (
        <figure key={name}>
          <figcaption class="aside">{name}</figcaption>
          <pre class="listing">{text}</pre>
        </figure>
      ))}
    </>
  );
}
