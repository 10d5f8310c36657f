export const HID_UUID = '00001124-0000-1000-8000-00805f9b34fb';
export const PSM = { control: 17, interrupt: 19 } as const;

const typed =
  (type: string, digits: number) =>
  (value: number): string =>
    `<${type} value="0x${value.toString(16).padStart(digits, '0')}"/>`;
const [uuid, u8, u16] = [typed('uuid', 4), typed('uint8', 2), typed('uint16', 4)];
const flag = (value: boolean): string => `<boolean value="${value}"/>`;
const text = (value: string): string => `<text value="${value}"/>`;
const list = (...items: string[]): string => `<sequence>${items.join('')}</sequence>`;
const channel = (psm: number): string => list(list(uuid(0x0100), u16(psm)), list(uuid(0x0011)));

/** The service record, in BlueZ's XML, by which other computers find a HID device and read its descriptor. */
export function serviceRecord(descriptor: Buffer): string {
  const attributes: [id: number, value: string][] = [
    [0x0001, list(uuid(0x1124))],
    [0x0004, channel(PSM.control)],
    [0x0005, list(uuid(0x1002))], // Public browse group.
    [0x0006, list(u16(0x656e), u16(0x006a), u16(0x0100))], // English, UTF-8.
    [0x0009, list(list(uuid(0x1124), u16(0x0100)))],
    [0x000d, list(channel(PSM.interrupt))],
    [0x0100, text('Inroad')],
    [0x0101, text('Keyboard and mouse')],
    [0x0102, text('Inroad')],
    [0x0200, u16(0x0100)], // Release.
    [0x0201, u16(0x0111)], // Parser version.
    [0x0202, u8(0xc0)], // Keyboard and pointer.
    [0x0203, u8(0)], // No country.
    [0x0204, flag(true)], // Virtual cable.
    [0x0205, flag(true)], // Reconnects by itself.
    [0x0206, list(list(u8(0x22), `<text encoding="hex" value="${descriptor.toString('hex')}"/>`))],
    [0x0207, list(list(u16(0x0409), u16(0x0100)))],
    [0x020b, u16(0x0100)], // Profile version.
    [0x020c, u16(0x0c80)], // Supervision timeout: 2 s.
    [0x020d, flag(true)], // Normally connectable.
    [0x020e, flag(true)], // Has the boot protocol.
    [0x020f, u16(0x0640)], // Sniff latency.
    [0x0210, u16(0x0320)], // Sniff timeout.
  ];
  const xml = attributes.map(
    ([id, value]) => `<attribute id="0x${id.toString(16).padStart(4, '0')}">${value}</attribute>`,
  );
  return `<?xml version="1.0" encoding="UTF-8"?><record>${xml.join('')}</record>`;
}
