/* Particle Designer's and Starling's XML. <startColor red="1"/> becomes the setting startColorRed, as in a plist. */
#include "import/designer/designer.h"

#include <expat.h>
#include <strings.h>

typedef struct {
    const Reading *reading;
    XML_Parser xml;
    Settings settings;
    size_t elements; /* seen so far; the first is the root */
    bool ok;
} Parser;

/* Newer expats prefer 64-bit forms of these two, which older ones lack. No file that we read is long enough to care. */
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wdeprecated-declarations"
static Place here(const Parser *parser)
{
    return (Place){parser->reading->path, (int)XML_GetCurrentLineNumber(parser->xml),
                   (int)XML_GetCurrentColumnNumber(parser->xml) + 1};
}
#pragma GCC diagnostic pop

static const char *setting_name(const Reading *reading, const char *element, const char *attribute)
{
    if (strcasecmp(element, "texture") == 0 && strcasecmp(attribute, "name") == 0)
        return "textureFileName";
    if (strcasecmp(element, "texture") == 0 && strcasecmp(attribute, "data") == 0)
        return "textureImageData";
    return reading_format(reading, "%s%s", element, strcasecmp(attribute, "value") == 0 ? "" : attribute);
}

static void start_element(void *context, const XML_Char *element, const XML_Char **attributes)
{
    Parser *parser = context;
    const Reading *reading = parser->reading;

    if (parser->ok && parser->elements++ == 0 && strcasecmp(element, "particleEmitterConfig") != 0)
        parser->ok = FAIL_AT(
            reading->error, here(parser),
            "the root is <%.60s>, so this is not a .pex effect, which starts with <particleEmitterConfig>", element);
    if (parser->ok && parser->elements > 1 && attributes[0] == NULL)
        parser->ok = FAIL_AT(reading->error, here(parser),
                             "<%.60s> has no attributes; write it as in <speed value=\"90\"/>", element);
    for (; parser->ok && parser->elements > 1 && attributes[0] != NULL; attributes += 2)
        parser->ok = settings_add(reading, &parser->settings, setting_name(reading, element, attributes[0]),
                                  attributes[1], here(parser));
    if (!parser->ok)
        XML_StopParser(parser->xml, XML_FALSE);
}

/* No effect needs a DTD of its own, and its entities could expand without bound. */
static void start_doctype(void *context, const XML_Char *name, const XML_Char *system, const XML_Char *public,
                          int has_internal_subset)
{
    Parser *parser = context;

    (void)name;
    (void)system;
    (void)public;
    if (has_internal_subset) {
        parser->ok = FAIL_AT(parser->reading->error, here(parser),
                             "declares XML entities, which are not expanded; write their values in");
        XML_StopParser(parser->xml, XML_FALSE);
    }
}

bool pex_read(const Reading *reading, const Text *text)
{
    Parser parser = {reading, XML_ParserCreate("UTF-8"), .ok = true};
    const char *start = text->data;

    if (parser.xml == NULL)
        return FAIL_ENVIRONMENT(reading->error, "%s: expat could not start", reading->path);
    while (*start == ' ' || *start == '\t' || *start == '\n') /* which XML forbids before its declaration */
        start++;

    XML_SetUserData(parser.xml, &parser);
    XML_SetStartElementHandler(parser.xml, start_element);
    XML_SetStartDoctypeDeclHandler(parser.xml, start_doctype);
    if (XML_Parse(parser.xml, start, (int)(text->data + text->length - start), XML_TRUE) != XML_STATUS_OK && parser.ok)
        parser.ok =
            FAIL_AT(reading->error, here(&parser), "the XML is truncated or damaged (%s); export the effect again",
                    XML_ErrorString(XML_GetErrorCode(parser.xml)));

    /* Only Particle Designer itself writes yCoordFlipped, and its y is up. Starling's is down. */
    const Setting *flipped = settings_find(&parser.settings, "yCoordFlipped");
    double flag = 0;
    bool ok = parser.ok &&
              (flipped == NULL || reading_number(reading, flipped->place, flipped->name, flipped->text, &flag)) &&
              designer_convert(reading, &parser.settings, flag == 1 ? ENGINE_DESIGNER : ENGINE_STARLING_2020);

    XML_ParserFree(parser.xml);
    free(parser.settings.items);
    return ok;
}
