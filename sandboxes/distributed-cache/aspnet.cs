using System.Text.Json;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Caching.Distributed;
using Microsoft.Extensions.Caching.Hybrid;

namespace Loadbearing.DistributedCache;

public static class Endpoints
{
    public static void AddBad(WebApplicationBuilder builder)
    {
        #region bad
        // Despite its name, each process gets a private cache.
        builder.Services.AddDistributedMemoryCache();
        #endregion
    }

    public static void AddGood(WebApplicationBuilder builder)
    {
        #region good
        builder.Services.AddStackExchangeRedisCache(redis =>
            redis.Configuration =
                builder.Configuration.GetConnectionString("Redis"));
        #endregion
    }

    public static void Map(WebApplication app)
    {
        #region endpoints
        app.MapGet("/products/{id:int}",
            async (int id, IDistributedCache cache, ShopDb db, CancellationToken ct) =>
        {
            var key = $"product:{id}";
            if (await cache.GetAsync(key, ct) is { } hit)
                return Results.Bytes(hit, "application/json");

            var product = await QueryProduct(db, id, ct);
            if (product is null) return Results.NotFound();

            var json = JsonSerializer.SerializeToUtf8Bytes(
                product, JsonSerializerOptions.Web);
            await cache.SetAsync(key, json, new()
            {
                AbsoluteExpirationRelativeToNow = TimeSpan.FromMinutes(1),
            }, ct);
            return Results.Bytes(json, "application/json");
        });

        app.MapPut("/products/{id:int}",
            async (int id, NewPrice change, IDistributedCache cache, ShopDb db) =>
        {
            // No token: a client that leaves must not skip the removal.
            await db.Products.Where(p => p.Id == id).ExecuteUpdateAsync(
                set => set.SetProperty(p => p.Price, change.Price));
            await cache.RemoveAsync($"product:{id}");
            return Results.NoContent();
        });
        #endregion
    }

    public static void AddLevels(WebApplicationBuilder builder)
    {
        #region levels
        builder.Services.AddHybridCache(hybrid =>
            hybrid.DefaultEntryOptions = new HybridCacheEntryOptions
            {
                Expiration = TimeSpan.FromSeconds(60),
                LocalCacheExpiration = TimeSpan.FromSeconds(8),
            });
        #endregion
    }

    private static Task<PriceTag?> QueryProduct(ShopDb db, int id, CancellationToken ct) =>
        db.Products
            .Where(p => p.Id == id)
            .Select(p => new PriceTag(p.Name, p.Price))
            .SingleOrDefaultAsync(ct);
}

public sealed record PriceTag(string Name, int Price);

public sealed record NewPrice(int Price);
