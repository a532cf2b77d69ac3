import { type ReactNode, useEffect, useRef } from 'react';

interface Props {
  title: string;
  /** What kind of thing the title names. */
  kind?: string;
  lead?: ReactNode;
  actions?: ReactNode;
  children?: ReactNode;
}

/** What an address shows. Its heading takes the focus, so that keyboards and screen readers follow a link too. */
export function View({ title, kind, lead, actions, children }: Props) {
  const heading = useRef<HTMLHeadingElement>(null);
  useEffect(() => {
    heading.current?.focus({ preventScroll: true });
    scrollTo(0, 0);
  }, []);

  return (
    <main>
      <title>{[title, kind, 'Stratpath'].filter(Boolean).join(' · ')}</title>
      <header>
        <div>
          {kind && <p className="kind">{kind}</p>}
          <h1 ref={heading} tabIndex={-1}>
            {title}
          </h1>
          {lead && <p className="lead">{lead}</p>}
        </div>
        {actions && <div className="actions screen-only">{actions}</div>}
      </header>
      {children}
    </main>
  );
}
