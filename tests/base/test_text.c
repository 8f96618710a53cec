#include "base/base64.h"
#include "base/encoding.h"
#include "base/file.h"
#include "base/file_write.h"
#include "base/path.h"
#include "base/random.h"
#include "base/workers.h"
#include "support.h"

#include <stdatomic.h>

static const struct {
    const char *bytes;
    size_t length;
} SAVED_FORMS[] = {
    {"a\xc3\xa9\n", 4},
    {"\xef\xbb\xbf"
     "a\xc3\xa9\r\n",
     8},
    {"a\xe9\r", 3},
    {"\xff\xfe"
     "a\0\xe9\0\n\0",
     8},
    {"\xfe\xff\0a\0\xe9\0\n", 8},
    {"a\0\xe9\0\n\0", 6},
};

TEST_EACH(every_saved_form_becomes_plain_utf8, SAVED_FORMS)
{
    Text text = {0};
    Error error;

    text_append_bytes(&text, SAVED_FORMS[_i].bytes, SAVED_FORMS[_i].length);
    EXPECT(encoding_normalize(&text, "file", &error));
    ck_assert_str_eq(text.data, "a\xc3\xa9\n");
    text_free(&text);
}

TEST(numbers_are_written_short_and_read_back_whole)
{
    Text text = {0};

    text_append_number(&text, 0.1);
    ck_assert_str_eq(text.data, "0.1");
    for (uint64_t i = 0; i < 10000; i++) {
        double value = random_signed(3, i) * 1e4;
        double back = 0;

        text_clear(&text);
        text_append_number(&text, value);
        EXPECT(string_to_number(text.data, &back) && back == value);
    }
    text_free(&text);
}

/* RFC 4648, section 10. */
static const char *const BASE64[][2] = {{"f", "Zg=="}, {"fo", "Zm8="}, {"foobar", "Zm9vYmFy"}};

TEST_EACH(base64_gives_the_standards_examples, BASE64)
{
    Text encoded = {0};
    Text decoded = {0};

    base64_encode(BASE64[_i][0], strlen(BASE64[_i][0]), &encoded);
    EXPECT(base64_decode(BASE64[_i][1], &decoded));
    ck_assert_str_eq(encoded.data, BASE64[_i][1]);
    ck_assert_str_eq(decoded.data, BASE64[_i][0]);
    text_free(&encoded);
    text_free(&decoded);
}

static const char *const WAYS[][3] = {
    {"/a/golden/x", "/a/scenes", "../../scenes"},
    {"/a", "/a", "."},
    {"/a/b", "/a/bc", "../bc"},
    {"/a", "/a/b/c", "b/c"},
    {"/", "/a", "a"},
    {"/a/b", "/", "../.."},
};

TEST_EACH(the_way_between_folders_is_found, WAYS)
{
    char *way = path_between(WAYS[_i][0], WAYS[_i][1]);

    ck_assert_str_eq(way, WAYS[_i][2]);
    free(way);
}

TEST(a_failed_write_leaves_nothing_behind)
{
    StringList paths = {0};
    Error error;

    write_scratch_text("folder/inner", "x");
    EXPECT(!file_write(scratch_path("folder"), "y", 1, &error) && error.kind == ERROR_ENVIRONMENT);
    EXPECT_CONTAINS(error.message, "folder: cannot write");
    EXPECT(folder_list(scratch_path("."), &paths, &error) && paths.count == 1);
    string_list_free(&paths);
}

static void count_visit(void *context, size_t index)
{
    ((atomic_int *)context)[index]++;
}

TEST_TIMES(workers_visit_each_index_once, 4)
{
    static atomic_int visits[1000];
    Workers *workers = workers_create(_i);

    for (int round = 0; round < 50; round++)
        workers_for_each(workers, COUNT_OF(visits), count_visit, visits);
    workers_destroy(workers);
    for (size_t i = 0; i < COUNT_OF(visits); i++)
        EXPECT(visits[i] == 50);
}
