// Checks, at compile time, that a declaration is still as it was released.

#ifndef CREOL_TEST_COMPATIBILITY_PINS_H
#define CREOL_TEST_COMPATIBILITY_PINS_H

#include <cstddef>
#include <initializer_list>
#include <type_traits>
#include <utility>

template <typename Signature> struct Accepts;
template <typename Result, typename... Parameters>
struct Accepts<Result(Parameters...)> {
  template <typename Callable> static constexpr bool check(Callable) {
    return std::is_invocable_r_v<Result, Callable, Parameters...>;
  }
};

template <typename... Types> constexpr bool exist(const Types &...) {
  return true;
}

template <typename Enum>
constexpr bool countsFrom(int Next, std::initializer_list<Enum> Enumerators) {
  for (Enum Each : Enumerators)
    if (static_cast<int>(Each) != Next++)
      return false;
  return true;
}

template <typename Enum>
constexpr bool countsFromZero(std::initializer_list<Enum> Enumerators) {
  return countsFrom(0, Enumerators);
}

template <typename Aggregate> union Storage {
  Storage() {}
  ~Storage() {}
  char Bytes[sizeof(Aggregate)];
  Aggregate Value;
};
template <typename Aggregate> inline Storage<Aggregate> Probe;

/// `offsetof` for a pointer to a member. A constant expression may compare the
/// two addresses, but not subtract them.
template <typename Aggregate, typename Member>
constexpr size_t offsetOf(Member Aggregate::*Pointer) {
  const void *Address = &(Probe<Aggregate>.Value.*Pointer);
  size_t Offset = 0;
  while (Address != &Probe<Aggregate>.Bytes[Offset])
    ++Offset;
  return Offset;
}

/// Whether braces still take values for these members, in this order. Template
/// arguments, if given, pin their types too.
template <typename Aggregate, typename... Members>
constexpr bool startsWithMembers(Members Aggregate::*...Pointers) {
  size_t End = 0;
  auto IsNext = [&](size_t Offset, size_t Size, size_t Alignment) {
    size_t Expected = (End + Alignment - 1) / Alignment * Alignment;
    End = Offset + Size;
    return Offset == Expected;
  };
  return std::is_class_v<decltype(Aggregate{std::declval<Members>()...})> &&
         (IsNext(offsetOf(Pointers), sizeof(Members), alignof(Members)) && ...);
}

#define MEMBER(Name, ...)                                                      \
  static_assert(std::is_same_v<decltype(Name), __VA_ARGS__>)

// These check a call, not an address, so a new defaulted parameter is allowed.
#define ARGUMENTS std::forward<decltype(Arguments)>(Arguments)...
#define FUNCTION(Name, ...)                                                    \
  static_assert(Accepts<__VA_ARGS__>::check(                                   \
      [](auto &&...Arguments) -> decltype(auto) { return Name(ARGUMENTS); }))
#define METHOD(Name, ...)                                                      \
  static_assert(Accepts<__VA_ARGS__>::check(                                   \
      [](auto &&Self, auto &&...Arguments) -> decltype(auto) {                 \
        return Self.Name(ARGUMENTS);                                           \
      }))

#endif // CREOL_TEST_COMPATIBILITY_PINS_H
