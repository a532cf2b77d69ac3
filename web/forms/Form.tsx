import { createContext, type ReactNode, type Ref, type SubmitEvent, use, useEffect, useState } from 'react';
import { Refusal } from '../api/Refusal.js';
import { FormValues } from './FormValues.js';

interface Fault {
  message: string;
  /** The control at fault. Null where the refusal names none that this form has. */
  control: HTMLInputElement | null;
}

const FormContext = createContext<{ fault: Fault | null; isBusy: boolean }>({ fault: null, isBusy: false });

interface Props {
  label: string;
  className?: string;
  ref?: Ref<HTMLFormElement>;
  action: (values: FormValues, form: HTMLFormElement) => unknown;
  children: ReactNode;
}

/** Controls carry the API's names for their inputs, so a refusal's `field` finds the control to stand beside. */
export function Form({ label, className, ref, action, children }: Props) {
  const [fault, setFault] = useState<Fault | null>(null);
  const [isBusy, setBusy] = useState(false);

  useEffect(() => {
    fault?.control?.closest('details')?.setAttribute('open', '');
    fault?.control?.focus();
  }, [fault]);

  async function submit(event: SubmitEvent<HTMLFormElement>) {
    event.preventDefault();
    if (isBusy) return;
    const form = event.currentTarget;
    setFault(null);
    setBusy(true);
    try {
      await action(new FormValues(form), form);
    } catch (error) {
      const field = error instanceof Refusal ? error.field : null;
      const control = field === null ? null : form.querySelector<HTMLInputElement>(`[name="${CSS.escape(field)}"]`);
      setFault({ message: error instanceof Error ? error.message : String(error), control });
    } finally {
      setBusy(false);
    }
  }

  return (
    <form ref={ref} aria-label={label} className={className} noValidate onSubmit={(event) => void submit(event)}>
      <FormContext value={{ fault, isBusy }}>{children}</FormContext>
      {fault && !fault.control && (
        <p role="alert" className="notice failure">
          {fault.message}
        </p>
      )}
    </form>
  );
}

export function useFieldError(name: string): string | null {
  const { fault } = use(FormContext);
  return fault?.control?.name === name ? fault.message : null;
}

/** It is never `disabled`, which would drop the keyboard's focus. */
export function Submit({ isQuiet = false, children }: { isQuiet?: boolean; children: ReactNode }) {
  return (
    <button type="submit" className={isQuiet ? undefined : 'primary'} aria-disabled={use(FormContext).isBusy}>
      {children}
    </button>
  );
}

/** One button for a request that may be refused. */
export function ActionButton({ label, action }: { label: string; action: () => Promise<unknown> }) {
  return (
    <Form label={label} className="screen-only" action={action}>
      <Submit isQuiet>{label}</Submit>
    </Form>
  );
}
