#include "cli/bench/figure_files.h"

#include <cctype>
#include <fstream>
#include <set>

#include "cli/output_file.h"
#include "output/table.h"

namespace loosen::cli::bench {
namespace {

constexpr const char* captions_file = "captions.csv";
constexpr std::size_t longest_stem = 150;

/// Of small letters, digits and hyphens, which any file system and LaTeX take.
std::string plain_stem(std::string_view name) {
  std::string stem;
  for (const unsigned char character : name) {
    if (std::isalnum(character) != 0) {
      stem += static_cast<char>(std::tolower(character));
    } else if (!stem.ends_with('-')) {
      stem += '-';
    }
  }
  if (stem.ends_with('-')) stem.pop_back();
  return stem;
}

std::vector<std::string> listed_figures(const std::filesystem::path& folder) {
  std::vector<std::string> files;
  std::ifstream captions(folder / captions_file);
  for (std::string line; std::getline(captions, line);) {
    const std::string stem = line.substr(0, line.find(".svg,"));
    if (stem != line && stem == plain_stem(stem)) files.push_back(stem + ".svg");
  }
  return files;
}

}  // namespace

void write_figures(const std::vector<output::Figure>& figures,
                   const std::filesystem::path& folder) {
  std::filesystem::create_directories(folder);
  output::Table captions{.columns = {{"file", false}, {"caption", false}}};
  std::set<std::string> files;
  for (const auto& [name, svg, caption] : figures) {
    const std::string stem = plain_stem(name.substr(0, longest_stem));
    std::string file = stem + ".svg";
    for (int copy = 2; !files.insert(file).second; ++copy)
      file = stem + "-" + std::to_string(copy) + ".svg";
    write_output(folder / file, svg);
    captions.rows.push_back({file, caption});
  }
  for (const std::string& file : listed_figures(folder)) {
    if (!files.contains(file)) std::filesystem::remove(folder / file);
  }
  write_output(folder / captions_file, to_csv(captions));
}

}  // namespace loosen::cli::bench
