import type { SampleRequest } from '../../kit/lab/definition.ts';
import type { Setup } from '../../kit/lab/setup.ts';
import type { Tab } from '../parts/Tabs.tsx';
import type { Result } from '../state/activity.ts';
import type { Workspace } from '../state/draft.ts';
import type { SqlConsole } from '../state/sql-console.ts';
import { ConsolePanel } from './ConsolePanel.tsx';
import { SendPanel } from './SendPanel.tsx';
import { SqlConsolePanel } from './SqlConsolePanel.tsx';
import { SqlPanel } from './SqlPanel.tsx';
import { TracePanel } from './TracePanel.tsx';

interface Inspected {
  /** The latest job. */
  result: Result | undefined;
  setup: Setup;
  workspace: Workspace;
  sample: SampleRequest;
  busy: boolean;
  onSend(request: SampleRequest): void;
  /** What fills an empty panel: "Run Bad", "Press Check". */
  action: string;
  sql: SqlConsole;
  /** What the SQL console's changes apply to. */
  reach: string;
}

/** The tabs that demos and exercises share. A lab without a database has no SQL tabs. */
export function inspectorTabs({
  result,
  setup,
  workspace,
  sample,
  busy,
  onSend,
  action,
  sql,
  reach,
}: Inspected): [trace: Tab, sql: Tab | undefined, sqlConsole: Tab | undefined, send: Tab, logs: Tab] {
  const { details, logs = [], exchanges = [] } = result?.outcome ?? {};
  const invite = (what: string): string =>
    busy ? `When this ends, you will see ${what}.` : `${action} to see ${what}.`;
  const noTrace =
    details && !busy
      ? 'No request had finished when this run or check ended, so there is no trace. Try “Send a request”.'
      : '';
  const { database } = setup;
  return [
    {
      name: 'Trace',
      content: () => (
        <TracePanel traces={details?.traces ?? []} empty={noTrace || invite('where one request’s time went')} />
      ),
    },
    database && {
      name: 'SQL',
      content: () => (
        <SqlPanel
          groups={details?.sql}
          database={database}
          empty={invite('each statement with its count, rows and plan')}
        />
      ),
    },
    database && {
      name: 'SQL console',
      count: sql.changes.value.length,
      content: () => <SqlConsolePanel state={sql} database={database} busy={busy} reach={reach} />,
    },
    {
      name: 'Send a request',
      content: () => <SendPanel sample={sample} exchange={exchanges.at(-1)} busy={busy} onSend={onSend} />,
    },
    {
      name: 'Console',
      count: logs.length,
      content: () => <ConsolePanel lines={logs} workspace={workspace} severalInstances={(setup.instances ?? 1) > 1} />,
    },
  ];
}
