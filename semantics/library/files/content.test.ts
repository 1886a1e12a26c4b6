import fc from "fast-check";
import { expect, test } from "vitest";
import { NULL } from "../../../memory-model/pointer.js";
import { Bytes } from "../../../memory-model/values.js";
import { CHUNK, chunkAt, contentOf, joined, lengthOf, slice, written } from "./content.js";

const whole = (content) => joined([...content.chunks, content.tail]);

test("writes act as on a flat string, leave the old content alone, and give one representation", () => {
  const write = fc.record({
    position: fc.nat(3 * CHUNK),
    text: fc.string({ minLength: 1, maxLength: 2 * CHUNK, size: "max" }),
  });
  fc.assert(
    fc.property(fc.array(write, { maxLength: 6 }), (writes) => {
      let content = contentOf("");
      let model = "";
      for (const { position, text } of writes) {
        const next = written(content, position, text);
        expect(whole(content)).toBe(model);
        content = next;
        model = model.padEnd(position, "\0").slice(0, position) + text + model.slice(position + text.length);
      }
      expect(lengthOf(content)).toBe(model.length);
      expect([...content.chunks, content.tail]).toEqual([...contentOf(model).chunks, contentOf(model).tail]);
      expect(whole(content)).toBe(model);
    }),
    { seed: 1, numRuns: 60 },
  );
});

test("pointers and indeterminate bits survive across a chunk boundary, and vanish when overwritten", () => {
  const bytes = new Bytes(Uint8Array.of(1, 2, 5), Uint8Array.of(0, 0, 0x0f), [NULL, NULL, undefined]);
  const content = written(contentOf("x".repeat(2 * CHUNK)), CHUNK - 1, bytes);
  expect(slice(whole(content), CHUNK - 1, CHUNK + 2)).toEqual(bytes);
  expect(chunkAt(written(content, CHUNK, "xx"), CHUNK)).toBe("x".repeat(CHUNK));
});

test("appending a byte shares the full chunks", () => {
  const content = contentOf("x".repeat(100 * CHUNK + 1));
  expect(written(content, lengthOf(content), "y").chunks).toBe(content.chunks);
});
