// Run by the watchdog in grab-watchdog.ts, with the grabbed device as descriptor 3.
import { EVIOCGRAB } from './evdev.js';
import { ioctl } from './libc.js';

ioctl(3, EVIOCGRAB, 0);
