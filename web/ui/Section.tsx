import { type ReactNode, useId } from 'react';

interface Props {
  title: string;
  className?: string;
  /** Controls beside the heading. They are not printed. */
  tools?: ReactNode;
  children: ReactNode;
}

export function Section({ title, className, tools, children }: Props) {
  const id = useId();
  return (
    <section aria-labelledby={id} className={className}>
      <header>
        <h2 id={id}>{title}</h2>
        {tools && <div className="actions screen-only">{tools}</div>}
      </header>
      {children}
    </section>
  );
}
