import { useSignal } from '@preact/signals';
import type { ComponentChildren, JSX } from 'preact';
import { Button } from './Button.tsx';

interface Props {
  label: string;
  /** The labels of the two answers. */
  yes: string;
  no: string;
  onYes(): unknown;
  /** Shown while it is asking. */
  children?: ComponentChildren;
}

/** A button that asks before it does what cannot be undone. */
export function Confirm({ label, yes, no, onYes, children }: Props): JSX.Element {
  const isAsking = useSignal(false);
  return (
    <>
      {isAsking.value && <Button onClick={onYes}>{yes}</Button>}
      <Button look="quiet" onClick={() => (isAsking.value = !isAsking.value)}>
        {isAsking.value ? no : label}
      </Button>
      {isAsking.value && children}
    </>
  );
}
