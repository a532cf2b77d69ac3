import './styles/base.css';
import './styles/layout.css';
import './styles/forms.css';
import './styles/figures.css';
import './styles/print.css';
import { createRoot } from 'react-dom/client';
import { App } from './App.js';

createRoot(document.getElementById('page') as HTMLElement).render(<App />);
