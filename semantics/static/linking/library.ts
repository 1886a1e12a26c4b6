/** 7.1.4: the library as the linker sees it. */
import { Diagnostics } from "../../diagnostics.js";
import type { Dialect } from "../../dialect.js";
import { headerDeclaring } from "../../library/index.js";
import { parse } from "../../syntax/parser/index.js";
import { type PreprocessorSettings, preprocess } from "../../syntax/preprocessor/index.js";
import { pruneHeaders } from "../../syntax/prune-headers.js";
import { Context, type Environment } from "../context.js";
import type { Entity } from "../entities.js";
import { elaborate } from "../translation-unit.js";

/** Finds how the library declares a name, by translating a unit that includes its header and mentions it. */
export function libraryDeclarations({ target }: PreprocessorSettings): Environment["libraryDeclaration"] {
  const known = new Map<string, Entity | undefined>();
  let units = 0;
  const declaredIn = (year: Dialect["year"], header: string, name: string): Entity | undefined => {
    const dialect = { year, gnu: true, pedantic: false };
    const diagnostics = new Diagnostics(dialect);
    const content = `#include <${header}>\n#undef ${name}\nenum { __mention = sizeof &${name} };\n`;
    const settings = {
      dialect,
      target,
      readFile: () => null,
      includePaths: [],
      macros: [{ define: "_GNU_SOURCE" }],
      includes: [],
    };
    const tokens = pruneHeaders(preprocess({ name: "<library>", content }, settings, diagnostics));
    const environment = {
      target,
      dialect,
      diagnostics,
      allow: new Set<string>(),
      definedNames: new Set<string>(),
      libraryDeclaration: () => undefined,
    };
    const cx = new Context(environment, --units, "<library>");
    elaborate(cx, parse(tokens, dialect, diagnostics));
    return cx.linked.get(name);
  };
  return (name) => {
    if (!known.has(name)) {
      const header = headerDeclaring(name);
      // Some names are declared only from C23 on, and `gets` only until C99.
      known.set(
        name,
        header === undefined ? undefined : (declaredIn(2023, header, name) ?? declaredIn(1999, header, name)),
      );
    }
    return known.get(name);
  };
}

const SYSTEM_FAMILIES =
  /^(?:(?:pthread|sem|sched|shm|mq|aio|posix|timer|clock|epoll|inet|cnd|mtx|thrd|tss|atomic)_\w+|exec[lv]p?e?|dl(?:open|sym|close|error)|(?:hton|ntoh)[ls]|[gs]ete?[ug]id|[dejlmns]rand48|tc[gs]etattr|reg(?:comp|exec|error|free))$/;
const SYSTEM_NAMES = `_exit _longjmp _setjmp accept access alarm asprintf backtrace basename bind brk call_once chdir chmod
  chown close closedir connect creat daemon dirname dprintf dup dup2 environ err errx fcntl fdopen fileno flock flockfile
  fmemopen fnmatch fork freeaddrinfo fseeko fstat fsync ftello ftruncate funlockfile getaddrinfo getcontext getcwd getdelim
  gethostbyname gethostname getitimer getlogin getopt getopt_long getpagesize getpid getppid getpwnam getpwuid getrandom
  getrlimit getrusage getsockname getsockopt gettimeofday glob gmtime_r iconv iconv_open ioctl isatty kill link listen
  localtime_r lseek lstat madvise makecontext memalign mkdir mkdtemp mkfifo mkstemp mmap mprotect mremap msync munmap
  nanosleep nice open open_memstream openat opendir optarg opterr optind optopt pause pclose pipe poll popen pread putenv
  pwrite random read readdir readlink readv realpath recv recvfrom rmdir sbrk select send sendto setcontext setenv
  setitimer setrlimit setsid setsockopt shutdown sigaction sigaddset sigaltstack sigemptyset sigfillset siglongjmp
  sigprocmask sigsetjmp sleep socket socketpair srandom stat strptime strsep strsignal swapcontext symlink sync syscall
  sysconf syslog timegm times truncate ttyname tzset umask uname unlink unsetenv usleep utime valloc vasprintf vfork wait
  waitpid write writev`;

/** Whether POSIX systems define this name, so that to use it when we lack it is unsupported rather than a link error. */
export function isSystemName(name: string): boolean {
  return SYSTEM_FAMILIES.test(name) || SYSTEM_NAMES.split(/\s+/).includes(name);
}
