// Gets text out of an XML document, together with its place in the file.

#ifndef CREOL_LIB_TARGET_XMLTEXT_H
#define CREOL_LIB_TARGET_XMLTEXT_H

#include "creol/CTA/Fragment.h"

#include <pugixml.hpp>

namespace creol::uppaal {

/// A parsed document. It reads nothing but its own file: a DTD is passed over,
/// and only XML's predefined entities have a meaning.
class XmlText {
public:
  XmlText(FileId File, Diagnostics &Diags);

  /// The root element; null after an error.
  pugi::xml_node parse();
  SourceLoc locate(pugi::xml_node Node) const;
  /// The text in an element, with its entities decoded. A null element has
  /// none.
  cta::Fragment text(pugi::xml_node Element, std::string Context = "") const;

private:
  SourceLoc locate(size_t Offset) const;
  void decode(llvm::StringRef Raw, size_t Offset, cta::Fragment &Into) const;

  FileId File;
  Diagnostics &Diags;
  pugi::xml_document Document;
  std::vector<uint32_t> LineStarts;
};

} // namespace creol::uppaal

#endif // CREOL_LIB_TARGET_XMLTEXT_H
