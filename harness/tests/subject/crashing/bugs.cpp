// Goes wrong in the way that its argument names.
#include <algorithm>
#include <cstdio>
#include <string>
#include <vector>

template <typename T> T read_number(const T *bytes)
{
    return bytes[4];
}

template <typename T> std::vector<T> read_list(const T *bytes)
{
    return {bytes[4]};
}

namespace
{
struct Frame {
    int *bytes = new int[4]();
    ~Frame()
    {
        delete[] bytes;
    }
    int operator()(int at) const
    {
        return bytes[at];
    }
    void copy_name(int *to) const
    {
        std::copy(bytes, bytes + 5, to);
    }
    void copy_text(int *to) const
    {
        std::copy(bytes, bytes + 6, to);
    }
};
} // namespace

int main(int, char **arguments)
{
    std::string bug = arguments[1];
    Frame frame;
    int to[8];
    if (bug == "number")
        read_number(frame.bytes);
    if (bug == "list")
        read_list(frame.bytes);
    if (bug == "call")
        frame(4);
    if (bug == "name")
        frame.copy_name(to);
    if (bug == "text")
        frame.copy_text(to);
    if (bug == "thrown")
        std::putchar(bug.at(99));
}
