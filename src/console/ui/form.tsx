import { createContext, use, useEffect, useId, useRef, useState, type ReactNode, type SubmitEvent } from 'react';
import type { Outcome } from '../client/use-command.ts';
import { Entries } from './fields.tsx';
import { OutcomeText } from './marks.tsx';

export interface FormProps {
  /** The text of its button. */
  readonly verb: string;
  readonly tone?: 'buy' | 'sell';
  readonly onSubmit: (entries: Entries) => Promise<Outcome>;
  readonly children?: ReactNode;
}

/** Sends one command at a time, and keeps a rejection in sight beside what was entered. */
export function Form({ verb, tone, onSubmit, children, onDone }: FormProps & { readonly onDone?: () => void }) {
  const [isSending, setSending] = useState(false);
  const [outcome, setOutcome] = useState<Outcome>();

  async function submit(event: SubmitEvent<HTMLFormElement>): Promise<void> {
    event.preventDefault();
    if (isSending) return;
    const form = event.currentTarget;
    setSending(true);
    try {
      const sent = await onSubmit(new Entries(new FormData(form)));
      setOutcome(sent);
      if (sent.isAccepted) (onDone ?? clearDeal)(form);
    } catch (error) {
      setOutcome({ isAccepted: false, text: (error as Error).message });
    }
    setSending(false);
  }

  return (
    // A key that is held down must not send an order with each repeat.
    <form
      onSubmit={(event) => void submit(event)}
      onKeyDown={(event) => event.key === 'Enter' && event.repeat && event.preventDefault()}
    >
      {children}
      <div className="wide buttons">
        <button className={`primary ${tone ?? ''}`} aria-disabled={isSending}>
          {verb}
        </button>
        {onDone && (
          <button type="button" onClick={onDone}>
            Back
          </button>
        )}
      </div>
      {outcome?.isAccepted === false && (
        <p className="wide" role="alert">
          <OutcomeText outcome={outcome} />
        </p>
      )}
    </form>
  );
}

/** A reply can come between the two clicks of a double click. Without its quantity, the form cannot be sent again. */
function clearDeal(form: HTMLFormElement): void {
  for (const input of form.querySelectorAll<HTMLInputElement>('[name=quantity], [name=reference]')) input.value = '';
}

export interface Question extends FormProps {
  readonly title: string;
}

/** The dialog belongs to the page, so that it stays open when the row that asked for it moves or goes. */
export const AskContext = createContext<(question: Question) => void>(() => undefined);

export function Dialog({
  question: { title, ...form },
  onClose,
}: {
  readonly question: Question;
  readonly onClose: () => void;
}) {
  const dialog = useRef<HTMLDialogElement>(null);
  const id = useId();
  useEffect(() => dialog.current?.showModal(), []);
  return (
    <dialog ref={dialog} onClose={onClose} aria-labelledby={id}>
      <h2 id={id}>{title}</h2>
      <Form {...form} onDone={() => dialog.current?.close()} />
    </dialog>
  );
}

/** A button that asks for the rest of a command in a dialog. */
export function Ask(question: Question) {
  const ask = use(AskContext);
  return (
    <button type="button" onClick={() => ask(question)}>
      {question.verb}
    </button>
  );
}

/** A button for a command that needs nothing more. */
export function Act({ verb, onClick }: { readonly verb: string; readonly onClick: () => Promise<Outcome> }) {
  return (
    // The second click of a double click would be rejected, and hide the outcome of the first.
    <button type="button" onClick={({ detail }) => detail < 2 && void onClick()}>
      {verb}
    </button>
  );
}
