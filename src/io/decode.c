/* From bytes to tidy text: encodings, line ends and look-alike characters. */
#include "text.h"

#include <stdlib.h>

typedef struct {
    size_t unit; /* bytes in a code unit */
    bool big_endian;
} encoding;

/* By the byte-order mark, or else by the zeros around two ASCII characters. */
static encoding encoding_of(const io_text *raw) {
    const char *b = raw->bytes;
    if (raw->size < 4)
        return (encoding){raw->size == 2 && b[0] == '\xff' ? 2 : 1, false};
    if (!memcmp(b, "\xff\xfe\0\0", 4) || !memcmp(b, "\0\0\xfe\xff", 4))
        return (encoding){4, !b[0]};
    if (!memcmp(b, "\xff\xfe", 2) || (b[0] && !b[1] && b[2] && !b[3]))
        return (encoding){2, false};
    if (!memcmp(b, "\xfe\xff", 2) || (!b[0] && b[1] && !b[2] && b[3]))
        return (encoding){2, true};
    return (encoding){1, false};
}

bool house_io_is_binary(const io_text *raw) {
    enum { ENOUGH = 1 << 16 };
    const size_t size = raw->size < ENOUGH ? raw->size : ENOUGH;
    size_t controls = 0;
    for (size_t i = 0; i < size; i++)
        controls += (unsigned char)raw->bytes[i] < '\t';
    return encoding_of(raw).unit == 1 && controls > 2 + size / 100;
}

/* To UTF-8, except that what lies past U+FFFF becomes '?': it can only be a label or a comment. */
static house_status narrow(encoding from, io_report *report, io_text *text) {
    if (text->size % from.unit)
        return IO_FAIL(report, HOUSE_BAD_FILE, 0, "the UTF-%zu text is truncated", 8 * from.unit);
    char *bytes = malloc(text->size / from.unit * 3 + 1 + TEXT_PADDING), *out = bytes;
    if (!bytes)
        return io_no_memory(report);
    for (size_t i = 0; i < text->size; i += from.unit) {
        uint32_t c = 0;
        for (size_t b = 0; b < from.unit; b++)
            c = c << 8 | (unsigned char)text->bytes[i + (from.big_endian ? b : from.unit - 1 - b)];
        if (c > 0xffff || (c >= 0xd800 && c < 0xe000))
            c = '?';
        *out++ = c < 0x80 ? c : c < 0x800 ? 0xc0 | c >> 6 : 0xe0 | c >> 12;
        if (c >= 0x800)
            *out++ = 0x80 | (c >> 6 & 0x3f);
        if (c >= 0x80)
            *out++ = 0x80 | (c & 0x3f);
    }
    memset(out, 0, 1 + TEXT_PADDING);
    free(text->bytes);
    *text = (io_text){bytes, out - bytes};
    return HOUSE_OK;
}

/* The ASCII that a character stands for: 0 if nothing, and -1 if it only stands for itself. */
static int plain_form(uint32_t c) {
    if (c == 0xfeff || (c >= 0x200b && c <= 0x200f)) /* byte-order and other invisible marks */
        return 0;
    if (c == 0xa0 || c == 0x202f || c == 0x3000 || (c >= 0x2000 && c <= 0x200a))
        return THIN_SPACE;
    if (c == 0x2212 || c == 0x2013)
        return '-';
    if (c == 0x2019)
        return '\'';
    return c >= 0xff01 && c <= 0xff5e ? (int)(c - 0xff01 + '!') : -1; /* full width */
}

/* Copies one character, tidied. Bytes of other code pages pass through. Returns the bytes read. */
static size_t tidy_character(const unsigned char *in, char **out) {
    size_t length = 1;
    int plain = -1;
    if (in[0] == '\r') {
        length = in[1] == '\n' ? 2 : 1;
        plain = '\n';
    } else if (in[0] == '\f' || in[0] == 0x1a || in[0] == 0) { /* 0x1a ends a DOS file */
        plain = in[0] ? ' ' : '?';
    } else if ((in[0] & 0xe0) == 0xc0 && (in[1] & 0xc0) == 0x80) {
        length = 2;
        plain = plain_form((in[0] & 0x1f) << 6 | (in[1] & 0x3f));
    } else if ((in[0] & 0xf0) == 0xe0 && (in[1] & 0xc0) == 0x80 && (in[2] & 0xc0) == 0x80) {
        length = 3;
        plain = plain_form((in[0] & 0xf) << 12 | (in[1] & 0x3f) << 6 | (in[2] & 0x3f));
    } else if (in[0] == 0xa0) { /* Latin-1's no-break space */
        plain = THIN_SPACE;
    }
    if (plain > 0)
        *(*out)++ = plain;
    for (size_t i = 0; plain < 0 && i < length; i++)
        *(*out)++ = in[i];
    return length;
}

/* Whether a block is printable ASCII, tabs and newlines. The loop vectorises. */
enum { BLOCK = 64 };
static bool is_tidy(const unsigned char *block) {
    unsigned char odd = 0;
    for (size_t i = 0; i < BLOCK; i++)
        odd |= (block[i] < ' ' || block[i] > '~') & (block[i] != '\n') & (block[i] != '\t');
    return !odd;
}

/* In place. Returns the new end. */
static char *tidy_part(char *out, size_t size) {
    const unsigned char *in = (unsigned char *)out, *end = in + size;
    while (in < end) {
        const unsigned char *stop = end - in > BLOCK ? in + BLOCK : end;
        if (stop < end && is_tidy(in)) {
            if (out != (const char *)in)
                memmove(out, in, BLOCK);
            in += BLOCK;
            out += BLOCK;
        }
        while (in < stop) {
            if (*in >= ' ' && *in <= '~')
                *out++ = (char)*in++;
            else
                in += tidy_character(in, &out);
        }
    }
    return out;
}

static void tidy(io_text *text) {
    io_span parts[MOST_PARTS];
    char *const bytes = text->bytes, *out = bytes;
    const int count = house_io_cut((io_span){bytes, bytes + text->size}, parts);
#pragma omp parallel for schedule(dynamic) if (count > 1)
    for (int i = 0; i < count; i++)
        parts[i].end = tidy_part(bytes + (parts[i].start - bytes), length_of(parts[i]));
    for (int i = 0; i < count; out += length_of(parts[i++]))
        if (out != parts[i].start)
            memmove(out, parts[i].start, length_of(parts[i]));
    if (out > bytes && out[-1] != '\n')
        *out++ = '\n';
    memset(out, 0, TEXT_PADDING);
    text->size = out - bytes;
}

house_status house_io_decode(io_report *report, io_text *text) {
    const encoding from = encoding_of(text);
    const house_status status = from.unit > 1 ? narrow(from, report, text) : HOUSE_OK;
    if (status)
        return status;
    tidy(text);
    if (!text->bytes[strspn(text->bytes, " \t\v\n")])
        return IO_FAIL(report, HOUSE_BAD_FILE, 0, "the file is empty");
    return HOUSE_OK;
}
