import type { ComponentChildren, JSX } from 'preact';

const ICONS = {
  play: 'M4 2.5v11l9-5.5z',
  compare: 'M1.5 2.5v11l6.5-5.5zM8.5 2.5v11l6.5-5.5z',
  sweep: 'M1.5 2h1.6v10.9H14.5v1.6h-13zM4.6 10.4c4.3-.3 6.9-2.7 8-7.9l1.6.4c-1.3 5.8-4.5 8.7-9.5 9.1z',
  stop: 'M3.5 3.5h9v9h-9z',
  check: 'M6.2 13 1.5 8.3l1.6-1.6 3.1 3.1 6.7-6.7 1.6 1.6z',
  expand: 'M2 2h5v1.6H3.6V7H2zm7 0h5v5h-1.6V3.6H9zM2 9h1.6v3.4H7V14H2zm10.4 0H14v5H9v-1.6h3.4z',
};

interface Props {
  children: ComponentChildren;
  onClick(): unknown;
  icon?: keyof typeof ICONS;
  look?: 'primary' | 'quiet' | undefined;
  /** Disabled, but still focusable, so that the keyboard does not lose its place when a job starts. */
  off?: boolean;
  pressed?: boolean;
  /** For a script outside the workbench to find it by. */
  name?: string;
}

/** A button of the workbench. */
export function Button({ children, onClick, icon, look, off, pressed, name }: Props): JSX.Element {
  return (
    <button
      type="button"
      name={name}
      class={`button ${look ?? ''}`}
      aria-disabled={off}
      aria-pressed={pressed}
      onClick={() => off || onClick()}
    >
      {icon && (
        <svg viewBox="0 0 16 16" width="13" height="13" aria-hidden="true">
          <path d={ICONS[icon]} fill="currentColor" />
        </svg>
      )}
      {children}
    </button>
  );
}
