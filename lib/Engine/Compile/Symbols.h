// What names stand for while a model is compiled.

#ifndef CREOL_LIB_ENGINE_COMPILE_SYMBOLS_H
#define CREOL_LIB_ENGINE_COMPILE_SYMBOLS_H

#include "Emitter.h"
#include "Uses.h"

#include "llvm/ADT/StringMap.h"

#include <map>
#include <variant>

namespace creol::engine {

/// A type whose sizes and ranges are known. Integers, booleans and clocks take
/// one slot each, where a clock's slot holds its number. Channels take none:
/// a channel is its address in a space of their own. What symbolic queries
/// ignore, such as a `double`, has a slot that nothing reads or writes.
struct Shape {
  enum { Void, Int, Bool, Clock, Channel, Array, Struct, Ignored } Kind = Int;
  /// The values of a scalar, or the indices of an array.
  Interval Range;
  int64_t Size = 1;
  unsigned Nesting = 0;
  /// An `int` that states no range. If it is constant, it has none.
  bool Plain = false;
  bool Const = false, Meta = false, Urgent = false, Broadcast = false;
  bool HasClocks = false, HasChannels = false;
  /// If it is or holds something Ignored, a plural noun for that.
  const char *Unreadable = nullptr;

  struct Member {
    llvm::StringRef Name;
    const Shape *Type;
    int64_t Offset;
  };
  const Shape *Element = nullptr;
  std::vector<Member> Members;

  static Shape ignored(const char *Noun) {
    Shape S;
    S.Kind = Ignored;
    S.Unreadable = Noun;
    return S;
  }

  /// Whether it is Ignored, or an array of such.
  bool isIgnored() const {
    return Element ? Element->isIgnored() : Kind == Ignored;
  }
  /// Whether code can read all of its value.
  bool isKnown() const { return !Unreadable && !HasClocks; }
  bool isAggregate() const { return Kind == Array || Kind == Struct; }
  /// Whether it is passed and returned as a Place, never as a Value.
  bool isObject() const { return isAggregate() || Kind == Ignored; }
  const Member *find(llvm::StringRef Name) const {
    for (const Member &Each : Members)
      if (Each.Name == Name)
        return &Each;
    return nullptr;
  }
};

/// An object at the address Base + Index * Scale.
struct Place {
  const Shape *Type = nullptr;
  int64_t Base = 0;
  /// Frozen objects keep their initial values; Local ones are not in the state.
  /// Which variable an Indirect one belongs to is known only when the code
  /// runs.
  enum { State, Frozen, Local, Indirect } Storage = State;
  Value Index = Value::constant(0);
  int64_t Scale = 1;

  Interval addresses() const {
    return {Base + Index.Range.Low * Scale, Base + Index.Range.High * Scale};
  }
};

struct Function;
using Meaning = std::variant<Value, Place, const Shape *, Function *>;

class Scope {
public:
  /// It sees the first Visible names of its parent.
  explicit Scope(const Scope *Parent = nullptr, unsigned Visible = UINT_MAX)
      : Parent(Parent), Visible(Visible) {}

  void define(llvm::StringRef Name, Meaning What) {
    unsigned Order = size();
    Names[Name] = {What, Order};
  }
  unsigned size() const { return Names.size(); }

  const Meaning *findOwn(llvm::StringRef Name) const {
    auto Found = Names.find(Name);
    return Found == Names.end() ? nullptr : &Found->second.What;
  }

  const Meaning *find(llvm::StringRef Name) const {
    unsigned Limit = UINT_MAX;
    for (const Scope *S = this; S; Limit = S->Visible, S = S->Parent) {
      auto Found = S->Names.find(Name);
      if (Found != S->Names.end() && Found->second.Order < Limit)
        return &Found->second.What;
    }
    return nullptr;
  }

private:
  struct Entry {
    Meaning What;
    unsigned Order = 0;
  };
  const Scope *Parent;
  unsigned Visible;
  llvm::StringMap<Entry> Names;
};

/// A function compiled for some of its arguments.
struct Version {
  std::vector<Meaning> Parameters;
  Meaning Result;
  /// It runs only for its faults: it is inert, and its result is not needed.
  bool OnlyChecks = false;
  /// Its instructions, without the Return after them.
  int32_t Entry = 0, Size = 0;
  Slot ReturnTo = 0;
  std::vector<zone::Clock> CertainResets;
  MetaFlow Meta;
};

struct Function {
  const cta::Decl *Source = nullptr;
  const Scope *Home = nullptr;
  /// How many of Home's names come before it.
  unsigned Visible = 0;
  const Shape *Result = nullptr;
  std::vector<const Shape *> Parameters;
  NameSet Written;
  /// Whether its body is inert, and whether it has anything that is not known.
  bool Inert = true, UsesUnknown = false;
  std::map<std::vector<int64_t>, Version> Versions;
  /// Compile steps that went into Versions.
  int64_t Spent = 0;
};

} // namespace creol::engine

#endif // CREOL_LIB_ENGINE_COMPILE_SYMBOLS_H
