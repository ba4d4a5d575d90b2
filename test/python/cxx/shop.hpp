#pragma once
#include <complex>
#include <memory>
#include <stdexcept>
#include <string>
#include <thread>
#include <vector>

inline int &live() { static int count; return count; }
inline int living() { return live(); }

enum class Size : char { small = 1, large = 9 };
enum Tone { DARK = -2, LIGHT };
inline Size grow(Size) { return Size::large; }
inline void darken(Tone *tone) { *tone = DARK; }

class Tagged {
public:
    long tag = 77;
    long getTag() const { return tag; }
};

class Item {
public:
    Item(int count = 1, double price = 2.5) : count(count), price(price) { live()++; }
    Item(const std::string &name) : count(0), price(0), name(name) { live()++; }
    Item(const Item &other) : count(other.count), price(other.price), name(other.name) { live()++; }
    virtual ~Item() { live()--; }
    double worth() const { return count * price; }
    double *weights() { return stored; }
    Item *twice() { count *= 2; return this; }
    static int answer() { return 42; }
    int count;
    double price;
    bool sold = false;
    std::string name;
    double stored[3] = {1, 2, 3};
};

class Gift : public Item, public Tagged {
public:
    Gift() : Item(3, 1.0) {}
};

inline long tagOf(const Tagged &tagged) { return tagged.tag; }
inline Item copyOf(const Item &item) { return item; }
inline Item *makeItem(int count) { return count ? new Item(count) : nullptr; }

inline std::string kind(int) { return "int"; }
inline std::string kind(long long) { return "long long"; }
inline std::string kind(float) { return "float"; }
inline std::string kind(double) { return "double"; }
inline std::string kind(bool) { return "bool"; }
inline std::string kind(const std::string &) { return "string"; }
inline std::string kind(const Item &) { return "Item"; }
inline std::string kind(const Gift &) { return "Gift"; }
inline int digits(int a = 1, int b = 2, int c = 3) { return 100 * a + 10 * b + c; }
inline int shade(Tone tone = LIGHT, int extra = 0) { return tone + extra; }
inline unsigned long long widest(unsigned long long value) { return value; }
inline std::complex<double> turn(std::complex<double> z) { return z * std::complex<double>(0, 1); }
inline int result(int frame) { return frame + 1; }

inline std::vector<double> halves(const std::vector<int> &numbers)
{
    std::vector<double> out;
    for (int number : numbers) out.push_back(number / 2.0);
    return out;
}
inline void shout(std::vector<std::string> &words) { for (auto &word : words) word += "!"; }
inline void scale(double *values, int count, double by) { while (count--) values[count] *= by; }
inline int *range(int count) { int *out = (int *)malloc(count * sizeof(int) + 1); for (int i = 0; i < count; i++) out[i] = i; return out; }

inline std::vector<Item> reversed(const std::vector<Item> &items) { return {items.rbegin(), items.rend()}; }
inline void names(std::string **list, int *count) { static std::string all[] = {"a", "b"}; *list = all; *count = 2; }
typedef short Index;
inline Index after(Index index) { return index + 1; }

inline std::shared_ptr<Item> &shelf() { static std::shared_ptr<Item> item; return item; }
inline std::shared_ptr<Item> share(int count) { return std::make_shared<Item>(count); }
inline void shelve(std::shared_ptr<Item> item) { shelf() = item; }
inline int unshelve() { int count = shelf()->count; shelf().reset(); return count; }

inline void fail(int how)
{
    if (how == 0) throw std::out_of_range("too far %s");
    if (how == 1) throw std::invalid_argument("bad");
    if (how == 2) throw std::runtime_error("broken");
    throw 3;
}

typedef int (*Step)(int);
inline int twice(int (*step)(int), int value) { if (value < 0) fail(2); return step(step(value)); }
inline Step &kept() { static Step step; return step; }
inline void keep(int (*step)(int)) { kept() = step; }
inline int runKept(int value) { return kept()(value); }
inline Step *hooks() { static Step steps[16]; return steps; }
inline void hook(int (*step)(int), unsigned at) { hooks()[at % 16] = step; }
inline int runHook(unsigned at) { return hooks()[at % 16] ? hooks()[at % 16](0) : -1; }
inline void count(size_t n, double *numbers) { for (size_t i = 0; i <= n; i++) numbers[i] = i; }
inline int onThread(int (*step)(int)) { int out = 0; std::thread([&] { out = step(1); }).join(); return out; }

#define is_text 1 /* a name that the support code uses */
inline double *last(double *values, int count) { return values + count - 1; }
inline int definition() { return 1; }
inline int definition_body() { return 2; }

inline int lookUp(int key) { return key; }
struct Point { int x; double y; };
inline double sumPoints(const Point *points, int count) { double sum = 0; while (count--) sum += points[count].x * points[count].y; return sum; }

namespace stock {
inline int level() { return 5; }
}
