import { createRoot } from 'react-dom/client';
import { App } from './shell/app.tsx';
import './styles/base.css';
import './styles/controls.css';
import './styles/views.css';

const root = document.getElementById('root');
if (root) createRoot(root).render(<App />);
