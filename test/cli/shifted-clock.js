// Loaded before Kontor, it sets the machine's clock ahead by the milliseconds in a file. The clock runs on as it does.
import { readFileSync } from 'node:fs';

const { now } = Date;
Date.now = () => now() + Number(readFileSync(process.env.CLOCK_SHIFT_FILE, 'utf8'));
