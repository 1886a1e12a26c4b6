import { describe, expect, it } from "vitest";
import { describeOutcome, exploreSource } from "../../../torture-tests/harness.js";

const PROLOGUE = `${"dirent fcntl poll pthread regex signal stdio stdlib sys/mman sys/socket sys/stat time unistd"
  .split(" ")
  .map((name) => `#include <${name}.h>\n`)
  .join("")}
#define MAP(protection, flags, file) mmap(0, 8192, protection, flags, file, 0)
#define PAGES(protection) MAP(protection, MAP_PRIVATE | MAP_ANON, -1)
#define FILE_OF(text) int file = open("a", O_RDWR | O_CREAT, 0600); write(file, text, sizeof text);
static int ends[2];
static char two[2];
static siginfo_t *kept;
static void keep(int signal, siginfo_t *about, void *context) { kept = about; }
static void again(int signal) { raise(0); }
static void *idle(void *argument) { return argument; }
`;

const explore = (body, options) => exploreSource(`${PROLOGUE}int main(void) { ${body} }`, options);

describe("a function of POSIX", () => {
  it.each([
    ["undefined invalid-library-argument", 'open("a", O_CREAT);'],
    ["undefined invalid-library-argument", "open(NULL, O_RDONLY);"],
    ["undefined invalid-library-argument", "fcntl(0, F_SETFD);"],
    ["undefined invalid-library-argument", 'stat(".", NULL);'],
    ["undefined invalid-library-argument", "readdir(NULL);"],
    ["undefined invalid-library-argument", "readdir((DIR *)two);"],
    ["undefined out-of-bounds", 'FILE_OF("abc") pread(file, two, 3, 0);'],
    ["undefined out-of-bounds", 'read(open("/dev/zero", O_RDONLY), two, -1);'],
    ["undefined invalid-library-argument", "funlockfile(stdout);"],
    ["undefined invalid-stream", "flockfile(NULL);"],
    ["exit 0", 'FILE *f = tmpfile(); flockfile(f); freopen("a", "w", f); funlockfile(f); flockfile(f); fclose(f);'],
    ["undefined out-of-bounds", "int one; pipe(&one);"],
    ["undefined out-of-bounds", "getcwd(two, 99);"],
    ["undefined out-of-bounds", "char *p = PAGES(PROT_READ); return p[8192];"],
    ["undefined out-of-bounds", 'FILE_OF("a") char *p = MAP(PROT_READ, MAP_PRIVATE, file); return p[4096];'],
    ["undefined modify-library-result", "char *p = PAGES(PROT_READ); *p = 1;"],
    ["undefined modify-string-literal", 'mkstemp("XXXXXX");'],
    ["undefined use-after-scope", "char *p = PAGES(PROT_READ); munmap(p, 8192); return *p;"],
    [
      "undefined use-after-scope",
      'DIR *d = opendir("."); struct dirent *e = readdir(d); readdir(d); return e->d_type;',
    ],
    [
      "undefined use-after-scope",
      "sigaction(1, &(struct sigaction){.sa_sigaction = keep, .sa_flags = SA_SIGINFO}, 0); raise(1); return kept->si_signo;",
    ],
    ["undefined use-after-free", 'DIR *d = opendir("."); closedir(d); closedir(d);'],
    ["undefined uninitialized-read", "sigset_t set; sigaddset(&set, SIGINT);"],
    ["undefined uninitialized-read", "struct sigaction a; a.sa_handler = again; a.sa_flags = 0; sigaction(1, &a, 0);"],
    ["undefined uninitialized-read", 'struct stat s; stat("none", &s); return s.st_size > 0;'],
    ["undefined flush-of-input", "fflush(stdin);"],
    ["undefined invalid-open-mode", 'fopen("a", "re");', { standard: "c17" }],
    ["exit 0", "sigaction(1, &(struct sigaction){.sa_handler = again}, 0); raise(1);"],
    ["abort", 'pipe(ends); close(ends[0]); write(ends[1], "a", 1);'],
    ["abort", "alarm(5); for (;;) sleep(1);"],
    ["deadlock", "pipe(ends); read(ends[0], two, 1);"],
    ["deadlock", "pause();"],
    [
      "diverges",
      'for (;;) { mkdir("d", 0700); pipe(ends); close(ends[0]); close(ends[1]); closedir(opendir("d")); rmdir("d"); }',
    ],
    ["exit 1", "int count = 0; while (dup(0) >= 0) count++; return count == 1021;"],
  ])("gives %s: %s", async (outcome, body, options) => {
    const text = options ? `#include <stdio.h>\nint main(void) { ${body} }` : null;
    const report = await (text ? exploreSource(text, options) : explore(body));
    expect(report.outcomes.map((each) => (each.kind === "abort" ? "abort" : describeOutcome(each)))).toEqual([outcome]);
  });

  it.each([
    "pthread_t t; pthread_create(&t, 0, idle, 0); fork();",
    "if (!fork()) for (;;);",
    "pipe(ends); if (!fork()) { char *p = mmap(0, 1, 3, 0x22, -1, 0); write(ends[1], &p, sizeof p); }",
    "static volatile sig_atomic_t rung; alarm(1); while (!rung);",
    'regex_t pattern; regcomp(&pattern, "a", REG_EXTENDED);',
    "return SO_PRIORITY;",
    "sysconf(_SC_PHYS_PAGES);",
    "mprotect(PAGES(PROT_READ), 4096, PROT_EXEC);",
    'FILE_OF("a") MAP(PROT_READ, MAP_SHARED, file); pwrite(file, "b", 1, 0);',
    'pipe(ends); getc(fdopen(ends[0], "r"));',
    "pthread_t t; pipe(ends); pthread_create(&t, 0, idle, 0); poll(&(struct pollfd){ends[0], POLLIN}, 1, -1);",
    "alarm(1); for (;;) time(0);",
    "kill(1, SIGTERM);",
  ])("is unsupported, and does not guess: %s", async (body) => {
    expect(await explore(body)).toMatchObject({
      verdict: "incomplete",
      outcomes: [],
      limit: expect.stringMatching(/^unsupported/),
    });
  });

  it("finds each given file under the name that it was given", async () => {
    const files = { "../../up": "1", "in/side": "2", "/etc/top": "3" };
    const body = `for (char **p = (char *[]){"../../up", "in/../in/side", "/etc/top", 0}; *p; p++) putchar(getc(fopen(*p, "r")));`;
    expect((await explore(body, { files })).outcomes).toMatchObject([{ stdout: "123" }]);
  });

  it("is tried in both orders with another that uses the same open file", async () => {
    const { outcomes } = await explore(
      'FILE_OF("") int twin = dup(file); return lseek(file, 0, SEEK_CUR) + !write(twin, "a", 1);',
    );
    expect(outcomes.map(describeOutcome)).toEqual(["exit 1", "exit 2"]);
  });
});
