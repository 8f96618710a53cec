#include "export/files/image_files.h"

#include "base/file.h"
#include "base/path.h"
#include "image/exr.h"

#include <string.h>

bool image_file_encode(const Image *image, bool in_haste, Text *bytes, Error *error)
{
    if (image->is_half)
        return image_encode_exr(image, bytes, error);
    return (in_haste && !image->deep ? image_encode_png_fast : image_encode_png)(image, bytes, error);
}

PngFacts image_file_inspect(const char *path)
{
    MappedFile file = file_map(path);
    PngFacts png = png_inspect(file.bytes, file.length);
    PngFacts facts = png.is_png ? png : exr_inspect(file.bytes, file.length);

    file_unmap(&file);
    return facts;
}

char *image_file_of_map(const char *path, MapKind map)
{
    bool has_extension = path_has_extension(path, ".png") || path_has_extension(path, ".exr");
    const char *extension = has_extension ? path_extension(path) : path + strlen(path);

    if (map == MAP_NONE)
        return string_copy(path);
    return string_printf("%.*s.%s%s", (int)(extension - path), path, MAPS[map].name, extension);
}
