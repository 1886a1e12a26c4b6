/** 7.13: <setjmp.h>. The jumps themselves are in dynamic/calls/nonlocal-jumps.ts. */

import type { Pointer } from "../../memory-model/pointer.js";
import { unsupported } from "../diagnostics.js";
import { EXTENDED, POSIX } from "./features.js";
import { simplified } from "./files/content.js";
import { type Call, type Cell, define, type Header, type Transfer } from "./interface.js";
import { isBlocked, MASK, PENDING } from "./signal/delivery.js";
import type { SignalSet } from "./signal/numbers.js";

/** `sigsetjmp` asks for the mask to be saved, and then calls `setjmp`. */
const SAVES_MASK: Cell<boolean> = { name: "sigsetjmp", initial: false, perThread: true };

/** After the pointer that names the environment, a `jmp_buf` holds this mark and a mask, if one was saved. */
const MARK = "mask";
const MASK_DIGITS = 16;
const SAVED = /^mask[0-9a-f]+$/;
const markIn = (call: Call, buffer: Pointer): Pointer => buffer.plus(call.target.pointer.size);

function savedMask(call: Call, buffer: Pointer): SignalSet | null {
  const saved = simplified(call.readBytes(markIn(call, buffer), MARK.length + MASK_DIGITS));
  return typeof saved === "string" && SAVED.test(saved) ? BigInt(`0x${saved.slice(MARK.length)}`) : null;
}

/**
 * The second argument is not used. Witnesses name operations by their numbers, and with it `sigsetjmp` has as many
 * operations as those of format 1 count on.
 */
function askToSaveMask(call: Call, saves: number): undefined {
  call.set(SAVES_MASK, saves !== 0);
}

function setJump(call: Call, buffer: Pointer): number {
  call.check(buffer, call.target.pointer.size, "write");
  if (call.get(SAVES_MASK)) {
    call.set(SAVES_MASK, false);
    call.writeString(markIn(call, buffer), MARK + call.get(MASK).toString(16).padStart(MASK_DIGITS, "0"));
  } else if (savedMask(call, buffer) !== null) call.fill(markIn(call, buffer), MARK.length, 0);
  call.setJump(buffer);
  return 0;
}

/** 7.13.2.1p4: `setjmp` never seems to return 0 again. */
function longJump(call: Call, buffer: Pointer, value: number): Transfer {
  call.check(buffer, call.target.pointer.size, "read");
  const mask = savedMask(call, buffer);
  if (mask !== null) {
    call.set(MASK, mask);
    if (call.get(PENDING).some(({ signal }) => !isBlocked(call, signal)))
      throw unsupported("a jump that unblocks a pending signal");
  }
  return call.longJump(buffer, value === 0 ? 1 : value);
}

export const SETJMP_H: Header = {
  name: "setjmp.h",
  text: `
typedef struct __jmp_buf_tag { void *__saved[__SIZEOF_POINTER__ == 4 ? 39 : 25]; } jmp_buf[1];
#define setjmp(buffer) setjmp(buffer)
#if ${EXTENDED}
typedef jmp_buf sigjmp_buf;
#define sigsetjmp(buffer, savesMask) setjmp((__save_mask(savesMask, 0), (buffer)))
#endif
`,
  functions: [
    define("int setjmp(jmp_buf)", setJump),
    define("void longjmp(jmp_buf, int)", longJump),
    define("void __save_mask(int, int)", askToSaveMask, POSIX),
    define("int _setjmp(jmp_buf)", setJump, POSIX),
    define("void _longjmp(jmp_buf, int)", longJump, POSIX),
    define("void siglongjmp(sigjmp_buf, int)", longJump, POSIX),
  ],
};
