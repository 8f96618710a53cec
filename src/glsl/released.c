#include "glsl/released.h"

#include "base/hash.h"
#include "base/memory.h"

/* Add a release's files here before changing them. `make promises` fails if any is missing. */
static const struct {
    uint64_t tokens, bytes; /* glsl_hash and hash_string */
} RELEASED[] = {
    /* Version 1.0.0 */
    {0x72f656140bdd4561, 0x5af622277b9f5386}, /* bloom.frag */
    {0xa9a89ef018322177, 0x3b975378c3353b6a}, /* gather.frag */
    {0x26ee90f93a2ba517, 0x25295848e0fa4752}, /* particle.frag */
    {0xaa58f371c7dc064e, 0x618a39ee746515fc}, /* particle.vert */
    {0x1fae763845cdb7cc, 0xa390fa330bbd02fb}, /* resolve.frag */
    {0x514af193aadb700b, 0x1b21276e3c3d0432}, /* screen.vert */
    {0x72ecca0df340b007, 0x4d8210ad1f2876bd}, /* solid.frag */
    {0xb8fb4744886b173f, 0x7f592e880c09fddc}, /* solid.vert */
    {0x9f8ec5dba0c1e444, 0xb1aff253e33e5aaf}, /* tone_map.frag */
    /* Version 1.1.0, where it differs */
    {0x79372709c1d2acdd, 0x584ae23e623161f4}, /* ball.frag */
    {0xcc346518f9da6103, 0x8eea569be30ac501}, /* ball.vert */
    {0x0adae7819b86deaa, 0x2125faaed866eebf}, /* bend.frag */
    {0xb6d6575067161294, 0xa612f7cbf868a000}, /* bloom.frag */
    {0x0efadcee627cf3f5, 0x9f993f6d62139c18}, /* common/camera_axes.glsl */
    {0xfc96519aa05908bd, 0x1bf3f085a41acd61}, /* common/contour.glsl */
    {0xb4b59691576e2673, 0x1a4ebad3da6a3b17}, /* common/figure.glsl */
    {0xfd2c572fcc2f4829, 0x3a2448d9c4d54dfb}, /* common/gaussian.glsl */
    {0x38a4462e84869dad, 0xfc14cd8d66e3a9b4}, /* common/interpolated_offset.glsl */
    {0xfdf51def65b98e44, 0x3af5969b8cf312bc}, /* common/pass.glsl */
    {0x54e8d23e73696089, 0xf41921967a13ea91}, /* common/picture.glsl */
    {0xefc2027dffc9fb3b, 0xf16b71d7c55bf6af}, /* common/position.glsl */
    {0x7c947ae29597cdc0, 0x33772802e462476e}, /* common/solid_depth.glsl */
    {0x3b816233858f22d5, 0xee7219b7f2087ae9}, /* common/sprite.glsl */
    {0x4b231cc5753250ca, 0x9c8fc3f2b37a8159}, /* common/srgb.glsl */
    {0x2569d751f0643d74, 0xec6f43711663e8a4}, /* common/unweighted.glsl */
    {0x9ba924c8b19e24f0, 0x066c9172959f7abd}, /* common/varyings.glsl */
    {0x43b1f26c2969e706, 0x4b04695a0068ae4b}, /* common/weight.glsl */
    {0xb9ee3dd7070dbd57, 0x436f64073ab8bd2e}, /* copy.frag */
    {0x107c9fdf26f4cdb9, 0xbb53bf8eaa62b33a}, /* enlarge.frag */
    {0x4fa63e7f95de1dcb, 0xbb57605657f4081e}, /* from_picture.frag */
    {0xc6c7b025efcd9a9b, 0xac650485aad4c9b0}, /* gas/cloud.glsl */
    {0x1198382c1d1ac273, 0xbf9b1aa7470c8684}, /* gas/color.frag */
    {0xe98c3b41d28876df, 0x0f44b462202d8266}, /* gas/depth.frag */
    {0x98708b823bf34154, 0xa5244b3d7838374a}, /* gas/detail.glsl */
    {0x712790e738a4b3a8, 0xb644d9db8bad5ae5}, /* gas/distortion.frag */
    {0xb12facf10e593d64, 0xf453c18a7973c75a}, /* gas/layers.frag */
    {0x45b7151bbe2f122e, 0xf96ae56196a22180}, /* gas/march.glsl */
    {0x383cb52da3a544e8, 0x5bb8b9a835c582a4}, /* gas/normal.frag */
    {0x44b8dabe3c22b7a2, 0x45034d8f3999b046}, /* gas/slope.glsl */
    {0x04ff981f3336a083, 0xe5ba10880537193a}, /* gather.frag */
    {0x542d46ed19cbb856, 0x006b66dffb9f897a}, /* maps/depth.frag */
    {0x2d6ebdd765ead5d7, 0x9e21d2c2308fdb25}, /* maps/distortion.frag */
    {0x18438c646b563c50, 0xe10b55e374c84527}, /* maps/normal.frag */
    {0xbf6260cf92a3ce0e, 0xf7ecd3721da0c91c}, /* maps/six_way.frag */
    {0x755b369edb07c113, 0x83575e99ede8101d}, /* materials/background.glsl */
    {0x27a14fcc7540ae96, 0xd2c80221b2761573}, /* materials/burn.glsl */
    {0xc7cec03e752baea6, 0x1bfdd9a5c09dcdf0}, /* materials/dissolve.glsl */
    {0x23d4d47364d1774b, 0x8edd4d8ab7877c08}, /* materials/distort.glsl */
    {0x3d8f377f08576f7e, 0xddd37c538349fd3d}, /* materials/figure.glsl */
    {0x624ac8f5801397d2, 0xe47d1e49e8f14ac7}, /* materials/map_black.glsl */
    {0x9bf4109d80f17a0e, 0x299acf1a117efb3a}, /* materials/map_depth.glsl */
    {0x10e1ee17e635e5a0, 0x3fe9dc5db0d9cc20}, /* materials/map_grey.glsl */
    {0x817f58f83509d20b, 0x838f54baed2082aa}, /* materials/map_normal.glsl */
    {0x48ccbffabf91dc8c, 0x867abc77c3e58c01}, /* materials/mask.glsl */
    {0x7714d9b2546e0913, 0x9f963caa905818ff}, /* materials/ramp.glsl */
    {0x0eb2e5c21cf695d7, 0xaf5c43e18e23bafa}, /* materials/scroll.glsl */
    {0x9b480f3830abc51a, 0x9840768c09140a4c}, /* materials/shaded.glsl */
    {0x98407272a504ed3c, 0x181624c06408e661}, /* materials/soft.glsl */
    {0x693f27ba9a302e21, 0xbea55426d51de287}, /* materials/spike.glsl */
    {0x91ce5cb283644b02, 0x363a08a98a0ed186}, /* materials/surface.glsl */
    {0x1f55420cdec30c94, 0x11ca038e380c0b81}, /* materials/veil.glsl */
    {0x82e6fa4fcb0e66de, 0x6215c87619473910}, /* particle.frag */
    {0x601566d5d9248b59, 0x1a4cf122fe757c07}, /* particle.vert */
    {0x5f84f959b75f7623, 0x545a8d018babe5ff}, /* pass.vert */
    {0xc69a5d2845dc1abd, 0x617fbd83a71a8d3e}, /* passes/adjust.frag */
    {0xdd5f1f6126f35089, 0x663a88d7fd31987d}, /* passes/blur.frag */
    {0xf57d38a3923edba1, 0x94f66d6dfe430a57}, /* passes/glow.frag */
    {0x4fe630dfb71e20ff, 0xe1b0b55ebd4e557b}, /* passes/outline.frag */
    {0x897c03398fe46cdd, 0x8241166284745329}, /* passes/palette.frag */
    {0x9f327a909a13229d, 0xa07c911d96accf5e}, /* passes/pixelate.frag */
    {0x42478ede310f664e, 0xaa02c155715bf870}, /* passes/ramp.frag */
    {0xce65408625d62d1a, 0xeaadb113c406a5b8}, /* passes/shade.frag */
    {0x4378aaf6f6b686e5, 0xca31789ad44b3cc4}, /* passes/threshold.frag */
    {0xc469878e3029badf, 0x4e5060e198f405df}, /* primitives/mesh.glsl */
    {0x53a12550690bbdef, 0x9df179ef95eda2a0}, /* primitives/oriented.glsl */
    {0x17123af5d0ce879d, 0x1fd2ec2b66799fcd}, /* primitives/point.glsl */
    {0x0ff67c52207e9823, 0x28505cc10e67bc78}, /* primitives/quad.glsl */
    {0xaee028c63549f2ad, 0xe75cc1cf0e57925b}, /* primitives/ribbon.glsl */
    {0xd7af85feeb12d5ca, 0x6d17044c5ccad4ea}, /* resolve.frag */
    {0x045c0f8475428c71, 0x9b34b5e58fc4f9c8}, /* shortcuts/cutout.frag */
    {0x939943f944d9914a, 0x8e9669c14ee062db}, /* shortcuts/cutout.vert */
    {0x105bbeea5dc79295, 0xd809ec2f85ee8003}, /* shortcuts/cutout_varyings.glsl */
    {0x27d91e6bd6aa0959, 0xbe0da81b881ff8ed}, /* shortcuts/finish.frag */
    {0xc2c527b756481359, 0xc28435a158888426}, /* shortcuts/plain_sprite.glsl */
    {0x362aab78d3c451a7, 0x356747847c632c4f}, /* shortcuts/read_any.glsl */
    {0xdfb3ad48c9692927, 0x051c17d515211757}, /* shortcuts/read_tiny.glsl */
    {0x487a574a692e7543, 0x4e9e3edc2c17e14b}, /* shortcuts/read_white.glsl */
    {0xd610a4569644399d, 0x0c91fdbaa6c2d566}, /* to_picture.frag */
    {0xad0b22e6aa224667, 0xa0a2b8a311635558}, /* tone_map.frag */
};

bool released_shader_has_tokens(uint64_t hash)
{
    for (size_t i = 0; i < COUNT_OF(RELEASED); i++)
        if (RELEASED[i].tokens == hash)
            return true;
    return false;
}

bool released_shader_is(const char *text)
{
    uint64_t hash = hash_string(0, text);

    for (size_t i = 0; i < COUNT_OF(RELEASED); i++)
        if (RELEASED[i].bytes == hash)
            return true;
    return false;
}
