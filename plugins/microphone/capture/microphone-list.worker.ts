// Prints a Listing. It is a process of its own because the library can crash, and makes ALSA print complaints.
import { messageOf } from 'inroad';
import type { Listing } from './listing.js';
import { isMicrophone, sourceNames } from './recorder.js';
import { refusal } from './refusal.js';

function list(): Listing {
  try {
    return { names: sourceNames().filter(isMicrophone), trouble: refusal()?.message };
  } catch (error) {
    return { names: [], trouble: messageOf(error) };
  }
}

process.stdout.write(JSON.stringify(list()));
