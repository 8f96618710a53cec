-- As a LÖVE game's conf.lua, this plays the game's first second on a steady clock, saves each frame and quits.
local FPS = 30

function love.conf(settings)
    settings.modules.audio = false
end

function love.errorhandler(message) -- the default one shows a window and waits
    io.stderr:write(message, "\n")
    os.exit(1)
end

function love.run()
    love.load()
    love.update(0.5 / FPS) -- to the middle of a frame, where rounding cannot pick its neighbour
    for frame = 0, FPS - 1 do
        love.graphics.clear(love.graphics.getBackgroundColor())
        love.draw()
        love.graphics.captureScreenshot(function(picture)
            local file = assert(io.open(string.format("%02d.png", frame), "wb"))
            file:write(picture:encode("png"):getString())
            file:close()
        end)
        love.graphics.present()
        love.update(1 / FPS)
    end
    return function() return 0 end
end
