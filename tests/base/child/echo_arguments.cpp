// Prints its arguments and its first line of input, and fails with their count.
#include <iostream>

#include "base/platform.h"

int main(int argc, char** argv) {
  const std::vector<std::string> words = gb::beginProgram(argc, argv);
  std::string line;
  std::getline(std::cin, line);
  for (const std::string& word : words) std::cout << '<' << word << '>';
  std::cout << line;
  return static_cast<int>(words.size());
}
