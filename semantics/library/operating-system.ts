/**
 * The headers of POSIX whose functions need an operating system. They can be included, so that a program stops only
 * where it reaches something that one of them would declare.
 */
import type { Header } from "./interface.js";

export interface SystemHeader {
  /** Its type names, which the parser must know, and the headers that it brings in. */
  readonly text?: string;
  readonly tags?: RegExp;
  /** The macros, objects and functions that it would declare, beyond the functions that every unit knows of. */
  readonly names?: RegExp;
}

const TYPES = "#include <sys/types.h>";

const SYSTEM_HEADERS: Readonly<Record<string, SystemHeader>> = {
  "sys/socket.h": {
    text: `#include <sys/select.h>\n#include <sys/uio.h>
typedef __UINT32_TYPE__ socklen_t;\ntypedef unsigned short sa_family_t;`,
    tags: /^(?:sockaddr(?:_storage)?|c?msghdr|linger)$/,
    names: /^(?:(?:AF|PF|SOCK|SOL?|MSG|CMSG|SCM|SHUT)_\w+|SOMAXCONN|getpeername|(?:send|recv)msg|accept4)$/,
  },
  "sys/un.h": { text: "#include <sys/socket.h>", tags: /^sockaddr_un$/ },
  "netinet/in.h": {
    text: "#include <stdint.h>\n#include <sys/socket.h>\ntypedef uint16_t in_port_t;\ntypedef uint32_t in_addr_t;",
    tags: /^(?:sockaddr_in6?|in6?_addr|ip(?:v6)?_mreq)$/,
    names: /^(?:(?:IPPROTO|INADDR|IN6ADDR|IN6?|IP|IPV6)_\w+|INET6?_ADDRSTRLEN|in6addr_\w+)$/,
  },
  "netinet/tcp.h": { text: "#include <netinet/in.h>", names: /^TCP_/ },
  "arpa/inet.h": { text: "#include <netinet/in.h>" },
  "netdb.h": {
    text: "#include <netinet/in.h>",
    tags: /^(?:addrinfo|(?:host|serv|proto)ent)$/,
    names: /^(?:(?:AI|NI|EAI)_\w+|h_errno|herror|gai_strerror|getnameinfo|get(?:host|serv|proto)by\w+)$/,
  },
  "sys/select.h": {
    text: `${TYPES}\n#include <sys/time.h>\ntypedef struct { long __descriptors[16]; } fd_set;`,
    names: /^(?:FD_\w+|pselect)$/,
  },
  "poll.h": { text: "typedef unsigned long nfds_t;", tags: /^pollfd$/, names: /^POLL[A-Z]+$/ },
  "sys/epoll.h": { text: "#include <stdint.h>", tags: /^epoll_event$/, names: /^EPOLL/ },
  "sys/uio.h": { text: TYPES, tags: /^iovec$/ },
  "sys/ioctl.h": { tags: /^winsize$/, names: /^(?:TIOC|FION|SIOC)/ },
  "fcntl.h": { text: TYPES, tags: /^flock$/, names: /^(?:O|F|FD|AT)_|^S_I/ },
  "sys/stat.h": { text: TYPES, tags: /^stat$/, names: /^S_I|^(?:fchmod|fstatat)$/ },
  "dirent.h": {
    text: "typedef struct __directory DIR;",
    tags: /^dirent$/,
    names: /^(?:DT_\w+|(?:fdopen|rewind|scan|seek|tell)dir|alphasort|dirfd)$/,
  },
  "sys/wait.h": { text: `${TYPES}\n#include <signal.h>`, names: /^W(?:IF\w+|\w+SIG|EXITSTATUS|NOHANG|UNTRACED)$/ },
  "sys/mman.h": { text: TYPES, names: /^(?:(?:PROT|MAP|MS|MADV|MCL)_\w+|m(?:un)?lock(?:all)?)$/ },
  "sys/resource.h": {
    text: "#include <sys/time.h>\ntypedef unsigned long rlim_t;",
    tags: /^r(?:limit|usage)$/,
    names: /^(?:RLIM|RUSAGE_|PRIO_)/,
  },
  "sys/utsname.h": { tags: /^utsname$/ },
  "termios.h": {
    text: "typedef unsigned tcflag_t, speed_t;\ntypedef unsigned char cc_t;",
    tags: /^termios$/,
    names: /^(?:TC\w+|ECHO\w*|I(?:CANON|SIG|EXTEN|XON|CRNL)|OPOST|VMIN|VTIME|B\d+|cf\w+speed|cfmakeraw|tcflush)$/,
  },
  "pwd.h": { text: TYPES, tags: /^passwd$/ },
  "dlfcn.h": { names: /^RTLD_/ },
  "syslog.h": { names: /^(?:LOG_\w+|(?:open|close)log)$/ },
};

/** What POSIX adds to headers that are otherwise supported. */
const SYSTEM_PARTS: Readonly<Record<string, SystemHeader>> = {
  "signal.h": {
    tags: /^sig(?:action|event)$/,
    names:
      /^(?:SA_\w+|SIG_(?:BLOCK|UNBLOCK|SETMASK)|SIG(?:RTMIN|RTMAX|STKSZ)|sig(?:delset|ismember|pending|suspend|wait))$/,
  },
  "time.h": { tags: /^itimerspec$/, names: /^(?:timezone|tzname|daylight|TIMER_ABSTIME)$/ },
  "unistd.h": { names: /^(?:[RWXF]_OK|_SC_\w+)$/ },
};

const PRAGMA = "cexplore system ";

/** The line with which a header tells translation that it leaves out what needs an operating system. */
export function systemPragma(header: string): string {
  return `#pragma ${PRAGMA}${header}\n`;
}

/** The header that the text of such a pragma stands for. */
export function systemHeaderOf(pragma: string): SystemHeader | undefined {
  const name = pragma.startsWith(PRAGMA) ? pragma.slice(PRAGMA.length).replaceAll(" ", "") : "";
  return name.endsWith(".h") ? (SYSTEM_HEADERS[name] ?? SYSTEM_PARTS[name]) : undefined;
}

export const OPERATING_SYSTEM_HEADERS: readonly Header[] = Object.entries(SYSTEM_HEADERS).map(([name, { text }]) => ({
  name,
  text: `${text ?? ""}\n${systemPragma(name)}`,
  functions: [],
}));
