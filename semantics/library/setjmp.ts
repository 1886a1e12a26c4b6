/** 7.13: <setjmp.h>. The jumps themselves are in dynamic/nonlocal-jumps.ts. */
import type { Pointer } from "../../memory-model/pointer.js";
import { EXTENDED, POSIX } from "./features.js";
import { type Call, define, type Header, type Transfer } from "./interface.js";

function setJump(call: Call, buffer: Pointer): number {
  call.setJump(buffer);
  return 0;
}

/** 7.13.2.1p4: `setjmp` never seems to return 0 again. */
function longJump(call: Call, buffer: Pointer, value: number): Transfer {
  return call.longJump(buffer, value === 0 ? 1 : value);
}

export const SETJMP_H: Header = {
  name: "setjmp.h",
  text: `
typedef struct __jmp_buf_tag { void *__saved[25]; } jmp_buf[1];
#define setjmp(buffer) setjmp(buffer)
#if ${EXTENDED}
typedef jmp_buf sigjmp_buf;
#define sigsetjmp(buffer, savesMask) setjmp(((void)(savesMask), (buffer)))
#endif
`,
  functions: [
    define("int setjmp(jmp_buf)", setJump),
    define("void longjmp(jmp_buf, int)", longJump),
    define("int _setjmp(jmp_buf)", setJump, POSIX),
    define("void _longjmp(jmp_buf, int)", longJump, POSIX),
    define("void siglongjmp(sigjmp_buf, int)", longJump, POSIX),
  ],
};
