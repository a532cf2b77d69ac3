import type { ReactNode } from 'react';
import { Link } from 'wouter';
import icon from '../icon.svg';

export function Masthead({ children }: { children?: ReactNode }) {
  return (
    <header className="masthead">
      <nav aria-label="Main">
        <Link href="/" className="brand">
          <img src={icon} alt="" width="16" height="16" />
          Stratpath
        </Link>
        {children}
      </nav>
    </header>
  );
}
