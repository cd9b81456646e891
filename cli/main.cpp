#include <csignal>

#include "cli/commands.h"

int main(int argc, char** argv) {
  // A closed pipe or a file size limit then fails the write, which gets a message.
  static_cast<void>(std::signal(SIGPIPE, SIG_IGN));
  static_cast<void>(std::signal(SIGXFSZ, SIG_IGN));
  return static_cast<int>(loosen::cli::run({argv + 1, argv + argc}));
}
