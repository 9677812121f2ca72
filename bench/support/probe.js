// Loaded into each server's process, to tell the benchmark what it has used.
import { cpuMicroseconds, liveBytes } from './measure.js';

process.on('message', ({ withMemory }) => {
  process.send({ cpuMicroseconds: cpuMicroseconds(), liveBytes: withMemory ? liveBytes() : undefined });
});
process.channel?.unref();
