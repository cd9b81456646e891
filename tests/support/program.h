#pragma once

#include <filesystem>
#include <string>

namespace loosen::testing {

struct Outcome {
  int code = 0;
  std::string out;
  std::string err;
};

/// A scratch folder that holds the toy car's files, for running the real program.
class Workspace {
 public:
  Workspace();
  Workspace(const Workspace&) = delete;
  Workspace& operator=(const Workspace&) = delete;
  ~Workspace();

  /// Runs a shell script in the folder; `loosen` is the program and $TOY its three toy-car files.
  [[nodiscard]] Outcome run(const std::string& script) const;
  void write(const std::string& name, const std::string& text) const;
  [[nodiscard]] std::string read(const std::string& name) const;
  [[nodiscard]] bool exists(const std::string& name) const { return std::filesystem::exists(folder_ / name); }

 private:
  std::filesystem::path folder_;
};

}  // namespace loosen::testing
