import { definePlugin } from 'inroad';
import { geisterhand } from './geisterhand/driver.js';
import { desktop } from './output.js';

export default definePlugin({ contract: 1, drivers: [desktop, geisterhand] });
