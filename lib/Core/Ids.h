// The typed indices of the core, and the tables that they index.

#ifndef CREOL_LIB_CORE_IDS_H
#define CREOL_LIB_CORE_IDS_H

#include "creol/AST/AST.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/Sequence.h"

namespace creol::core {

using ObjectId = Index<struct Object>;
using LinkId = Index<struct Link>;
using QuestionId = Index<struct Question>;
/// These two count within a class, and the third within an object.
using RoutineId = Index<struct Routine>;
using SiteId = Index<struct Site>;
using CallId = Index<struct Call>;

/// A T for each Id.
template <typename Id, typename T> class Table : public std::vector<T> {
  using Base = std::vector<T>;

public:
  using Base::Base;

  T &operator[](Id Of) { return Base::operator[](Of.Value); }
  const T &operator[](Id Of) const { return Base::operator[](Of.Value); }
  Id add(T Entry) {
    this->push_back(std::move(Entry));
    return {uint32_t(this->size() - 1)};
  }
  auto ids() const {
    return llvm::map_range(llvm::seq<uint32_t>(0, this->size()),
                           [](uint32_t Number) { return Id{Number}; });
  }
};

} // namespace creol::core

#endif // CREOL_LIB_CORE_IDS_H
