// Small typed indices, and the vectors that they index.

#ifndef CREOL_SUPPORT_INDEX_H
#define CREOL_SUPPORT_INDEX_H

#include <cassert>
#include <cstdint>
#include <utility>
#include <vector>

namespace creol {

/// The position of a T in its Pool. A default-constructed index is "none".
template <typename T> struct Index {
  uint32_t Value = UINT32_MAX;

  explicit operator bool() const { return Value != UINT32_MAX; }
  bool operator==(Index Other) const { return Value == Other.Value; }
  bool operator!=(Index Other) const { return Value != Other.Value; }
  bool operator<(Index Other) const { return Value < Other.Value; }
};

/// Owns nodes of one kind. Adding a node invalidates references to the others.
template <typename T> class Pool {
public:
  Index<T> add(T Node) {
    Nodes.push_back(std::move(Node));
    return {static_cast<uint32_t>(Nodes.size() - 1)};
  }
  T &operator[](Index<T> I) {
    assert(I.Value < Nodes.size());
    return Nodes[I.Value];
  }
  const T &operator[](Index<T> I) const {
    assert(I.Value < Nodes.size());
    return Nodes[I.Value];
  }
  size_t size() const { return Nodes.size(); }

private:
  std::vector<T> Nodes;
};

} // namespace creol

#endif // CREOL_SUPPORT_INDEX_H
