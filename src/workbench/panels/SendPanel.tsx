import { type Signal, signal } from '@preact/signals';
import type { JSX } from 'preact';
import { formatValue } from '../../engine/metrics/describe.ts';
import type { Exchange } from '../../engine/protocol.ts';
import type { SampleRequest } from '../../kit/lab/definition.ts';

interface Props {
  sample: SampleRequest;
  exchange: Exchange | undefined;
  busy: boolean;
  onSend(request: SampleRequest): void;
}

type Fields = Record<'method' | 'path' | 'headers' | 'body', string>;

const METHODS = ['GET', 'POST', 'PUT', 'PATCH', 'DELETE'];

// What was typed outlives the panel, which is only on the page while its tab is open.
const forms = new WeakMap<SampleRequest, Signal<Fields>>();

const headerLines = (headers: Record<string, string>): string =>
  Object.entries(headers)
    .map(([name, value]) => `${name}: ${value}`)
    .join('\n');

function requestOf({ method, path, headers, body }: Fields): SampleRequest {
  const pairs = headers
    .split('\n')
    .filter((line) => line.trim())
    .map((line) => line.split(/:(.*)/, 2));
  return {
    method,
    path: path.trim(),
    headers: Object.fromEntries(pairs.map(([name = '', value = '']) => [name.trim(), value.trim()])),
    body: method === 'GET' ? '' : body,
  };
}

function readable(body: string): string {
  try {
    return JSON.stringify(JSON.parse(body), null, 2);
  } catch {
    return body;
  }
}

function Answer({ exchange: { outcome, ms, bytes, instance, headers, body } }: { exchange: Exchange }): JSX.Element {
  const isCompressed = 'content-encoding' in headers && body.includes('\uFFFD');
  return (
    <>
      <p role="status">
        <b>{outcome}</b> in {formatValue(ms, 'ms')}, {formatValue(bytes, 'bytes')}, from instance {instance}
      </p>
      <pre class="plan">{headerLines(headers)}</pre>
      {isCompressed ? <p class="empty">The body is compressed, so it is not shown.</p> : <pre>{readable(body)}</pre>}
    </>
  );
}

/** A form that sends one request, and the reply. */
export function SendPanel({ sample, exchange, busy, onSend }: Props): JSX.Element {
  const form =
    forms.get(sample) ??
    signal({
      method: sample.method,
      path: sample.path,
      headers: headerLines(sample.headers ?? {}),
      body: sample.body ?? '',
    });
  forms.set(sample, form);
  const field = (
    name: keyof Fields,
  ): { value: string; onInput(event: { currentTarget: { value: string } }): void } => ({
    value: form.value[name],
    onInput: ({ currentTarget }) => (form.value = { ...form.value, [name]: currentTarget.value }),
  });

  function submit(event: Event): void {
    event.preventDefault();
    if (!busy) onSend(requestOf(form.value));
  }

  return (
    <div class="send">
      <form onSubmit={submit}>
        <div class="request-line">
          <select aria-label="Method" {...field('method')}>
            {METHODS.map((method) => (
              <option key={method}>{method}</option>
            ))}
          </select>
          <input aria-label="Path" spellcheck={false} autocapitalize="off" {...field('path')} />
          <button type="submit" class="button" aria-disabled={busy}>
            Send
          </button>
        </div>
        <label>
          Headers, one to a line
          <textarea rows={2} spellcheck={false} placeholder="name: value" {...field('headers')} />
        </label>
        {form.value.method !== 'GET' && (
          <label>
            Body
            <textarea rows={2} spellcheck={false} {...field('body')} />
          </label>
        )}
      </form>
      <div class="answer">
        {exchange ? (
          <Answer exchange={exchange} />
        ) : (
          <p class="empty">The server stays up between requests, so a second one finds what the first left behind.</p>
        )}
      </div>
    </div>
  );
}
