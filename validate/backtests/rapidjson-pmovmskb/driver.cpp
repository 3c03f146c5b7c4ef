#include "driver.h"
#include "rapidjson/reader.h"

alignas(64) static char text[1 << 20];

struct counter : rapidjson::BaseReaderHandler<rapidjson::UTF8<>, counter> {
    uint64_t sum = 0;

    bool String(const char *, unsigned length, bool)
    {
        sum = sum * 31 + length;
        return true;
    }
};

static counter counted;

void prepare(void)
{
    read_file("bin/data/sample.json", text, sizeof text - 64);
}

void work(void)
{
    rapidjson::Reader reader;
    for (int pass = 0; pass < 4; pass++) {
        rapidjson::StringStream stream(text);
        const bool parsed = reader.Parse(stream, counted);
        counted.sum += parsed;
    }
}

uint64_t digest(void)
{
    return counted.sum;
}
