import { useEffect, useState, type SubmitEvent } from 'react';
import { Entries, Input } from '../ui/fields.tsx';
import { words } from '../ui/format.ts';

interface Guest {
  readonly id: string;
  readonly role: string;
  readonly token: string;
}

interface SignInProps {
  readonly isBusy: boolean;
  readonly problem: string | undefined;
  readonly onToken: (token: string) => void;
}

export function SignIn({ isBusy, problem, onToken }: SignInProps) {
  const guests = useGuests();

  function submit(event: SubmitEvent<HTMLFormElement>): void {
    event.preventDefault();
    onToken(new Entries(new FormData(event.currentTarget)).text('token'));
  }

  return (
    <main className="sign-in">
      <h1>Kontor</h1>
      <fieldset disabled={isBusy}>
        <form onSubmit={submit}>
          <Input label="Token" name="token" type="password" className="wide" autoFocus />
          <button className="primary">Sign in</button>
        </form>
        {problem && (
          <p className="rejected" role="alert">
            {problem}
          </p>
        )}
        {guests.length > 0 && <h2>Or try the demo as</h2>}
        <div className="guests">
          {guests.map(({ id, role, token }) => (
            <button key={id} type="button" onClick={() => onToken(token)}>
              <strong>{role === 'STP' ? 'Broker' : words(role)}</strong>
              <span>{id}</span>
            </button>
          ))}
        </div>
      </fieldset>
    </main>
  );
}

/** None, but for the demo. Each of its starts hands out new tokens. */
function useGuests(): readonly Guest[] {
  const [guests, setGuests] = useState<Guest[]>([]);
  useEffect(() => {
    const load = async (): Promise<void> => setGuests((await (await fetch('guests')).json()) as Guest[]);
    load().catch(() => undefined);
  }, []);
  return guests;
}
