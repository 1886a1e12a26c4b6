/** The headers of POSIX for patterns, tables, messages and archives. None of their functions can be called. */
import { XOPEN } from "../features.js";
import { bits, constants, header, including } from "../header-text.js";
import { systemPragma } from "../operating-system.js";

const REGEX = (): string => `#include <sys/types.h>
typedef int regoff_t;
typedef struct re_pattern_buffer { void *__compiled[6]; size_t re_nsub; unsigned __flags; } regex_t;
typedef struct { regoff_t rm_so, rm_eo; } regmatch_t;
${bits("REG_", "EXTENDED ICASE NEWLINE NOSUB NOTBOL=1 NOTEOL STARTEND")}
${constants("REG_", "ENOSYS=-1 NOERROR NOMATCH BADPAT ECOLLATE ECTYPE EESCAPE ESUBREG EBRACK EPAREN EBRACE BADBR ERANGE ESPACE BADRPT")}
int regcomp(regex_t *, const char *, int);
int regexec(const regex_t *, const char *, size_t, regmatch_t *, int);
size_t regerror(int, const regex_t *, char *, size_t);
void regfree(regex_t *);`;

const GLOB = (): string => `#include <bits/size_t.h>
${systemPragma("glob.h")}
typedef struct { size_t gl_pathc; char **gl_pathv; size_t gl_offs; int gl_flags; void *__hooks[5]; } glob_t;
${bits("GLOB_", "ERR MARK NOSORT DOOFFS NOCHECK APPEND NOESCAPE PERIOD")}
${constants("GLOB_", "_ NOSPACE ABORTED NOMATCH NOSYS")}
int glob(const char *, int, int (*)(const char *, int), glob_t *);
void globfree(glob_t *);`;

const WORDS = (): string => `#include <bits/size_t.h>
typedef struct { size_t we_wordc; char **we_wordv; size_t we_offs; } wordexp_t;
${bits("WRDE_", "DOOFFS APPEND NOCMD REUSE SHOWERR UNDEF")}
${constants("WRDE_", "NOSYS=-1 _ NOSPACE BADCHAR BADVAL CMDSUB SYNTAX")}
int wordexp(const char *, wordexp_t *, int);
void wordfree(wordexp_t *);`;

const WALK = (): string => `${including("sys/types.h", "sys/stat.h")}
${constants("FTW_", "F D DNR NS SL")}
int ftw(const char *, int (*)(const char *, const struct stat *, int), int);
#if ${XOPEN.declaredIf}
struct FTW { int base, level; };
${constants("FTW_", "DP=5 SLN")}
${bits("FTW_", "PHYS MOUNT CHDIR DEPTH")}
int nftw(const char *, int (*)(const char *, const struct stat *, int, struct FTW *), int, int);
#endif`;

const COMPARISON = "int (*)(const void *, const void *)";

const SEARCH = (): string => `#include <bits/size_t.h>
typedef struct entry { char *key; void *data; } ENTRY;
typedef enum { FIND, ENTER } ACTION;
typedef enum { preorder, postorder, endorder, leaf } VISIT;
int hcreate(size_t);
void hdestroy(void);
ENTRY *hsearch(ENTRY, ACTION);
void insque(void *, void *);
void remque(void *);
void *lfind(const void *, const void *, size_t *, size_t, ${COMPARISON});
void *lsearch(const void *, void *, size_t *, size_t, ${COMPARISON});
void *tdelete(const void *, void **, ${COMPARISON});
void *tfind(const void *, void *const *, ${COMPARISON});
void *tsearch(const void *, void **, ${COMPARISON});
void twalk(const void *, void (*)(const void *, VISIT, int));`;

const series = (stem: string, length: number): string =>
  Array.from({ length }, (_, index) => `${stem}_${index + 1}`).join(" ");

const LANGUAGE = (): string => `${including("nl_types.h", "bits/locale_t.h")}
${constants(
  "",
  `CODESET=14 RADIXCHAR=0x10000 THOUSEP _=0x1ffff ${series("ABDAY", 7)} ${series("DAY", 7)} ${series("ABMON", 12)}
  ${series("MON", 12)} AM_STR PM_STR D_T_FMT D_FMT T_FMT T_FMT_AMPM ERA _ ERA_D_FMT ALT_DIGITS ERA_D_T_FMT ERA_T_FMT
  CRNCYSTR=0x4000f YESEXPR=0x50000 NOEXPR`,
)}
char *nl_langinfo(nl_item);
char *nl_langinfo_l(nl_item, locale_t);`;

const CATALOGUES = (): string => `typedef void *nl_catd;
typedef int nl_item;
${constants("NL_", "SETD=1 CAT_LOCALE=1")}
nl_catd catopen(const char *, int);
char *catgets(nl_catd, int, int, const char *);
int catclose(nl_catd);`;

const MESSAGES = (): string => `${bits("MM_", "HARD SOFT FIRM APPL UTIL OPSYS RECOVER NRECOV PRINT CONSOLE")}
${constants("MM_", "NOSEV HALT ERROR WARNING INFO NOTOK=-1 OK NOMSG NOCON=4 NULLSEV=0 NULLMC=0L")}
${["LBL", "TXT", "ACT", "TAG"].map((name) => `#define MM_NULL${name} ((char *)0)`).join("\n")}
int fmtmsg(long, const char *, int, const char *, const char *, const char *);`;

const LOADING =
  (): string => `${systemPragma("dlfcn.h")}${constants("RTLD_", "LOCAL LAZY NOW NOLOAD=4 GLOBAL=0x100 NODELETE=0x1000 DEFAULT=((void*)0) NEXT=((void*)-1)")}
void *dlopen(const char *, int);
void *dlsym(void *, const char *);
int dlclose(void *);
char *dlerror(void);`;

export const UTILITY_HEADERS = [
  header("regex.h", REGEX),
  header(
    "fnmatch.h",
    () =>
      `${systemPragma("fnmatch.h")}${bits("FNM_", "PATHNAME NOESCAPE PERIOD NOMATCH=1 NOSYS=-1")}\nint fnmatch(const char *, const char *, int);`,
  ),
  header("glob.h", GLOB),
  header("wordexp.h", WORDS),
  header("ftw.h", WALK),
  header("search.h", SEARCH),
  header("langinfo.h", LANGUAGE),
  header("nl_types.h", CATALOGUES),
  header("fmtmsg.h", MESSAGES),
  header("dlfcn.h", LOADING),
  header(
    "iconv.h",
    () => `#include <bits/size_t.h>
typedef void *iconv_t;
iconv_t iconv_open(const char *, const char *);
size_t iconv(iconv_t, char **, size_t *, char **, size_t *);
int iconv_close(iconv_t);`,
  ),
  header(
    "monetary.h",
    () => `${including("bits/size_t.h", "bits/ssize_t.h", "bits/locale_t.h")}
ssize_t strfmon(char *, size_t, const char *, ...);
ssize_t strfmon_l(char *, size_t, locale_t, const char *, ...);`,
  ),
  header(
    "cpio.h",
    () => `#define MAGIC "070707"
${bits("C_I", "XOTH WOTH ROTH XGRP WGRP RGRP XUSR WUSR RUSR SVTX SGID SUID SFIFO SCHR SDIR SREG")}
${constants("C_IS", "BLK=060000 CTG=0110000 LNK=0120000 SOCK=0140000")}`,
  ),
  header(
    "tar.h",
    () => `${constants("", `TMAGIC="ustar" TMAGLEN=6 TVERSION="00" TVERSLEN=2 AREGTYPE='\\0'`)}
${["REG", "LNK", "SYM", "CHR", "BLK", "DIR", "FIFO", "CONT"].map((name, digit) => `#define ${name}TYPE '${digit}'`).join("\n")}
${bits("T", "OEXEC OWRITE OREAD GEXEC GWRITE GREAD UEXEC UWRITE UREAD SVTX SGID SUID")}`,
  ),
];
