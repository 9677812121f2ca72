import type { ComponentProps, SelectHTMLAttributes } from 'react';
import { instantOf, words } from './format.ts';

type InputProps = ComponentProps<'input'> & { readonly label: string; readonly name: string };

export function Input({ label, className, ...input }: InputProps) {
  return (
    <label className={className}>
      <span>{label}</span>
      <input required autoComplete="off" {...input} />
    </label>
  );
}

/** Text, since a number field would make a float of it. The exchange judges the tick, and names the paragraph. */
export function PriceInput(props: InputProps) {
  return (
    <Input
      inputMode="decimal"
      pattern="-?\d+(\.\d+)?"
      title="A number with a decimal point, such as 80.25"
      {...props}
    />
  );
}

export function QuantityInput(props: Partial<InputProps>) {
  return (
    <Input
      label="Quantity"
      name="quantity"
      inputMode="numeric"
      pattern="\d{1,9}"
      title="A whole number"
      // So that typing replaces a quantity that was filled in, and does not add digits to it.
      onFocus={({ target }) => target.select()}
      {...props}
    />
  );
}

export function ReasonInput() {
  return <Input label="Reason" name="reason" className="wide" />;
}

type Option = string | readonly [value: string, label: string];

interface SelectProps extends SelectHTMLAttributes<HTMLSelectElement> {
  readonly label: string;
  readonly name: string;
  /** A plain string is a value of an enum. */
  readonly options: readonly Option[];
}

export function Select({ label, options, className, ...select }: SelectProps) {
  return (
    <label className={className}>
      <span>{label}</span>
      <select aria-label={label} {...select}>
        {options.map((option) => {
          const [value, text] = typeof option === 'string' ? [option, words(option)] : option;
          return (
            <option key={value} value={value}>
              {text}
            </option>
          );
        })}
      </select>
    </label>
  );
}

export const countOf = (text: string | undefined): number | undefined =>
  text === undefined ? undefined : Number(text);

/** What was entered in a form. */
export class Entries {
  constructor(private readonly data: FormData) {}

  /** Undefined for a field that is empty or absent. */
  optional(name: string): string | undefined {
    const value = this.data.get(name);
    return typeof value === 'string' && value.trim() !== '' ? value.trim() : undefined;
  }

  text(name: string): string {
    return this.optional(name) ?? '';
  }

  count(name: string): number {
    return Number(this.text(name));
  }

  /** Undefined unless the user has changed it, so that a form that was open for a while undoes nobody else's change. */
  changed(name: string, before: string | number | null | undefined): string | undefined {
    return this.optional(name) === String(before) ? undefined : this.optional(name);
  }

  instant(name: string): string {
    return instantOf(this.text(name));
  }

  optionalChoice<Value extends string>(name: string, values: Record<string, Value>): Value | undefined {
    return Object.values(values).find((value) => value === this.optional(name));
  }

  choice<Value extends string>(name: string, values: Record<string, Value>): Value {
    const value = this.optionalChoice(name, values);
    if (value === undefined) throw new Error(`Choose the ${name}.`);
    return value;
  }
}
