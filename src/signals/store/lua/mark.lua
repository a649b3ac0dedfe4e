-- Tells the watchers the present position. Returns the channel's time to live, or 0 if there is none.
save_organization(false)
redis.call(publish, topic, pack_run(org.sequence, {}, {}))
return channel.expires_at - now
