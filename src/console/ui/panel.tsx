import { useId, useState, type ReactNode } from 'react';
import type { Live } from '../client/use-live.ts';

interface PanelProps {
  readonly title: string;
  /** Its place in the view's grid. */
  readonly area: string;
  readonly tools?: ReactNode;
  readonly children: ReactNode;
}

export function Panel({ title, area, tools, children }: PanelProps) {
  const id = useId();
  return (
    <section className="panel" style={{ gridArea: area }} aria-labelledby={id}>
      <header>
        <h2 id={id}>{title}</h2>
        {tools}
      </header>
      <div className="body">{children}</div>
    </section>
  );
}

/** A panel that shows one of several contents, by their titles. */
export function TabbedPanel({ area, tabs }: { readonly area: string; readonly tabs: Record<string, ReactNode> }) {
  const titles = Object.keys(tabs);
  const [shown, show] = useState(titles[0] ?? '');
  return (
    <section className="panel" style={{ gridArea: area }} aria-label={shown}>
      <header className="tabs">
        {titles.map((title) => (
          <button key={title} type="button" aria-pressed={title === shown} onClick={() => show(title)}>
            {title}
          </button>
        ))}
      </header>
      <div className="body">{tabs[shown]}</div>
    </section>
  );
}

/** Labelled values. One without a value is left out. */
export function Facts({ facts }: { readonly facts: Record<string, ReactNode> }) {
  const known = Object.entries(facts).filter(([, value]) => value != null && value !== '' && value !== false);
  return (
    <dl className="facts">
      {known.map(([label, value]) => (
        <div key={label}>
          <dt>{label}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}

export function Note({ children }: { readonly children: ReactNode }) {
  return <p className="note">{children}</p>;
}

export function Problem({ error }: { readonly error: Error }) {
  return <p className="note rejected">{error.message}</p>;
}

/** In the place of a record that a link names: nothing while it loads, and then why it is not there. */
export function Missing({
  what,
  area,
  live,
}: {
  readonly what: string;
  readonly area: string;
  readonly live: Live<unknown>;
}) {
  if (live.data === undefined && live.error === null) return null;
  return (
    <Panel title="Not found" area={area}>
      {live.error ? <Problem error={live.error} /> : <Note>There is no such {what}.</Note>}
    </Panel>
  );
}
