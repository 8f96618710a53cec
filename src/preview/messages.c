#include "preview/messages.h"

#include "base/file_write.h"

#include <errno.h>
#include <poll.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

/* The value, the text and a NUL follow it. */
typedef struct {
    size_t kind, value_size, text_length;
} Header;

bool channel_send(const Channel *channel, Message message)
{
    const Header header = {message.kind, message.value_size, message.text_length};
    Text bytes = {0};

    text_append_bytes(&bytes, &header, sizeof header);
    text_append_bytes(&bytes, message.value_size > 0 ? message.value : "", message.value_size);
    text_append_bytes(&bytes, message.text_length > 0 ? message.text : "", message.text_length);

    bool ok = descriptor_write(channel->socket, bytes.data, bytes.length + 1);
    text_free(&bytes);
    return ok;
}

bool channel_receive(Channel *channel, bool waits)
{
    Text *received = &channel->received;
    char chunk[1 << 17];

    if (channel->taken > 0) {
        received->length -= channel->taken;
        memmove(received->data, received->data + channel->taken, received->length);
        channel->taken = 0;
    }

    ssize_t length = recv(channel->socket, chunk, sizeof chunk, waits ? 0 : MSG_DONTWAIT);
    if (length > 0)
        text_append_bytes(received, chunk, (size_t)length);
    return length > 0 || (length < 0 && (errno == EAGAIN || errno == EINTR));
}

bool channel_next(Channel *channel, Message *message)
{
    size_t left = channel->received.length - channel->taken;
    Header header;

    if (left < sizeof header)
        return false;

    const char *start = channel->received.data + channel->taken;
    memcpy(&header, start, sizeof header);
    size_t size = sizeof header + header.value_size + header.text_length + 1;
    if (left < size)
        return false;

    *message = (Message){(MessageKind)header.kind, start + sizeof header, header.value_size,
                         start + sizeof header + header.value_size, header.text_length};
    channel->taken += size;
    return true;
}

bool channel_has_more(const Channel *channel)
{
    return channel->taken < channel->received.length ||
           poll(&(struct pollfd){.fd = channel->socket, .events = POLLIN}, 1, 0) > 0;
}

void channel_close(Channel *channel)
{
    close(channel->socket);
    text_free(&channel->received);
    *channel = (Channel){.socket = -1};
}

void message_value(const Message *message, void *value, size_t size)
{
    memset(value, 0, size);
    memcpy(value, message->value, size < message->value_size ? size : message->value_size);
}
