#include "Table.h"

#include "llvm/Support/raw_ostream.h"

using namespace creol;

void report::printTable(const Table &Rows, llvm::StringRef Align,
                        llvm::raw_ostream &OS) {
  std::vector<size_t> Widths;
  for (const std::vector<std::string> &Row : Rows) {
    Widths.resize(std::max(Widths.size(), Row.size()));
    for (size_t I = 0; I != Row.size(); ++I)
      Widths[I] = std::max(Widths[I], Row[I].size());
  }
  for (const std::vector<std::string> &Row : Rows) {
    std::string Line;
    for (size_t I = 0; I != Row.size(); ++I) {
      std::string Padding(Widths[I] - Row[I].size(), ' ');
      bool Left = Align[std::min(I, Align.size() - 1)] == 'l';
      Line += "  " + (Left ? Row[I] + Padding : Padding + Row[I]);
    }
    OS << llvm::StringRef(Line).rtrim() << '\n';
  }
}
