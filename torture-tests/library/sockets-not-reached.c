// expect: exit 0 stdout "offline\n"
#include <arpa/inet.h>
#include <dirent.h>
#include <signal.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>
struct client { struct sockaddr_in address; socklen_t length; };
static int dial(struct client *client) {
  int descriptor = socket(AF_INET, SOCK_STREAM, 0);
  return connect(descriptor, (struct sockaddr *)&client->address, client->length);
}
int main(int count, char **words) {
  DIR *folder = NULL;
  if (count > 1) {
    struct client client;
    struct stat status;
    struct sigaction action = {.sa_flags = SA_RESTART};
    folder = opendir(words[optind]);
    return stat(words[1], &status) || S_ISDIR(status.st_mode) || dial(&client);
  }
  puts("offline");
  return folder != NULL;
}
