import { Observable, type OperatorFunction } from 'rxjs';

/** Cuts a byte stream into lines without their ends. Empty lines, and those longer than `limit` bytes, are dropped. */
export function lines(limit = 1024, encoding: BufferEncoding = 'utf8'): OperatorFunction<Buffer, string> {
  return linesInPlace(limit, (line, length) => line.toString(encoding, 0, length));
}

/** As `lines`, but gives what `read` makes of the first `length` bytes of a buffer that is then used again. */
export function linesInPlace<T>(
  limit: number,
  read: (line: Buffer, length: number) => T | undefined,
): OperatorFunction<Buffer, T> {
  return (source) =>
    new Observable((subscriber) => {
      const line = Buffer.allocUnsafe(limit);
      let length = 0;
      function cut(chunk: Buffer): void {
        for (let i = 0, end = chunk.length; i < end; i++) {
          const byte = chunk[i] as number;
          if (byte !== 0x0a && byte !== 0x0d) {
            if (length < limit) line[length] = byte;
            length++;
            continue;
          }
          const found = length > 0 && length <= limit ? read(line, length) : undefined;
          length = 0;
          if (found !== undefined) subscriber.next(found);
        }
      }
      return source.subscribe({
        next(chunk) {
          try {
            cut(chunk);
          } catch (error) {
            subscriber.error(error);
          }
        },
        error: (error: unknown) => subscriber.error(error),
        complete: () => subscriber.complete(),
      });
    });
}

/** Looks at the start of `bytes`. It must stop answering `more` at some length, which bounds the buffer. */
export type FrameReader<T> = (bytes: Buffer) => { readonly length: number; readonly frame?: T } | 'more' | 'bad';

/** Finds frames by content in a stream cut anywhere: after a bad start it moves on one byte. */
export function frames<T>(read: FrameReader<T>): OperatorFunction<Buffer, T> {
  return (source) =>
    new Observable((subscriber) => {
      let kept = Buffer.alloc(0);
      return source.subscribe({
        next(chunk) {
          let bytes = kept.length > 0 ? Buffer.concat([kept, chunk]) : chunk;
          while (bytes.length > 0) {
            const found = read(bytes);
            if (found === 'more') break;
            bytes = bytes.subarray(found === 'bad' ? 1 : Math.max(1, found.length));
            if (found !== 'bad' && found.frame !== undefined) subscriber.next(found.frame);
          }
          kept = Buffer.from(bytes);
        },
        error: (error: unknown) => subscriber.error(error),
        complete: () => subscriber.complete(),
      });
    });
}
