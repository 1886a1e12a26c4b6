/**
 * The names that Linux's headers have beyond ours. After such a header is included, a use of one is unsupported, rather
 * than a use of something that is not declared.
 */
export interface SystemHeader {
  readonly tags?: RegExp;
  readonly names?: RegExp;
}

const OMITTED: Readonly<Record<string, SystemHeader>> = {
  "sys/socket.h": {
    tags: /^(?:ucred|mmsghdr)$/,
    names: /^(?:(?:AF|PF|SOCK|SOL?|MSG|CMSG|SCM)_\w+|(?:send|recv)mmsg|accept4)$/,
  },
  "netinet/in.h": { tags: /^(?:ip_mreq\w*|in6?_pktinfo)$/, names: /^(?:IPPROTO|INADDR|IN6ADDR|IN6?|IP|IPV6)_/ },
  "netinet/tcp.h": { tags: /^tcp(?:hdr|_info)$/, names: /^TCP_/ },
  "net/if.h": { tags: /^if(?:req|conf)$/, names: /^IFF_|^IFNAMSIZ$/ },
  "netdb.h": { names: /^(?:(?:AI|NI|EAI)_\w+|h_errno|herror|get(?:host|serv|proto)by\w+)$/ },
  "poll.h": { names: /^POLL[A-Z]+$/ },
  "sys/epoll.h": { tags: /^epoll_event$/, names: /^EPOLL/ },
  "sys/ioctl.h": { names: /^(?:TIOC|FION|SIOC)/ },
  "fcntl.h": { names: /^(?:O|F|AT)_/ },
  "sys/stat.h": { tags: /^stat(?:64|x)$/, names: /^[fl]?stat64$/ },
  "sys/mman.h": { names: /^(?:PROT|MAP|MADV|MREMAP|MFD)_/ },
  "sys/resource.h": { names: /^(?:RLIM|RUSAGE_)/ },
  "sys/ipc.h": { names: /^(?:IPC|MSG|SEM|SHM)_/ },
  "sys/wait.h": { names: /^(?:WAIT_\w+|__W\w+|wait[34])$/ },
  "termios.h": { names: /^(?:ECHO\w+|B\d+|V[A-Z]+|CRTSCTS|cfsetspeed|cfmakeraw)$/ },
  "dlfcn.h": { names: /^RTLD_|^dladdr$/ },
  "syslog.h": { names: /^(?:LOG_\w+|vsyslog)$/ },
  "glob.h": { names: /^GLOB_/ },
  "fnmatch.h": { names: /^FNM_/ },
  "signal.h": { tags: /^(?:ucontext_t|__mcontext)$/, names: /^(?:SA|SIGEV|REG)_|^sig(?:hold|ignore|pause|relse|set)$/ },
  "time.h": { names: /^(?:timezone|tzname|daylight|getdate(?:_err)?)$/ },
  "unistd.h": { names: /^_(?:SC|PC|CS)_/ },
};

const PRAGMA = "cexplore system ";

/** The line with which a header tells translation that it leaves out such names. */
export function systemPragma(header: string): string {
  return `#pragma ${PRAGMA}${header}\n`;
}

/** The header that the text of such a pragma stands for. */
export function systemHeaderOf(pragma: string): SystemHeader | undefined {
  const name = pragma.startsWith(PRAGMA) ? pragma.slice(PRAGMA.length).replaceAll(" ", "") : "";
  return name.endsWith(".h") ? OMITTED[name] : undefined;
}
