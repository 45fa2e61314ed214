using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Caching.Memory;

namespace Loadbearing.DependencyInjection;

public static class Endpoints
{
    public static void MapBad(WebApplication app)
    {
        #region bad
        app.MapGet("/prices/{id:int}",
            async (int id, ShopDb db, IHttpClientFactory http, CancellationToken ct) =>
        {
            var rates = new TaxRates(http);
            var catalogue = new StoredCatalogue(db);
            return await catalogue.FindAsync(id, ct) is { } item
                ? Results.Ok(new Price(item.Price, await rates.ForAsync(item)))
                : Results.NotFound();
        });
        #endregion
    }

    public static void MapGood(WebApplicationBuilder builder)
    {
        #region good
        builder.Services.AddMemoryCache();
        builder.Services.AddSingleton<TaxRates>();
        // Scoped, because it holds a DbContext.
        builder.Services.AddScoped<StoredCatalogue>();
        builder.Services.AddScoped<ICatalogue>(services => new CachedCatalogue(
            services.GetRequiredService<StoredCatalogue>(),
            services.GetRequiredService<IMemoryCache>()));
        var app = builder.Build();

        app.MapGet("/prices/{id:int}",
            async (int id, ICatalogue catalogue, TaxRates rates, CancellationToken ct) =>
            await catalogue.FindAsync(id, ct) is { } item
                ? Results.Ok(new Price(item.Price, await rates.ForAsync(item)))
                : Results.NotFound());
        #endregion
    }
}

#region good
public class TaxRates(IHttpClientFactory http)
{
    private readonly Lock _gate = new();
    private Task<Dictionary<string, int>>? _table;

    public async Task<int> ForAsync(Item item) =>
        (await Table())[item.Category];

    private Task<Dictionary<string, int>> Table()
    {
        lock (_gate)
        {
            // A timeout leaves the task cancelled, not faulted.
            if (_table is null or { IsFaulted: true } or { IsCanceled: true })
                _table = LoadAsync();
            return _table;
        }
    }

    // No request's token: one caller leaving must not cancel a shared load.
    private async Task<Dictionary<string, int>> LoadAsync() =>
        await http.CreateClient("tax")
            .GetFromJsonAsync<Dictionary<string, int>>("/rates")
        ?? throw new InvalidDataException("The tax service sent no rates.");
}
#endregion

public record Item(int Price, string Category);

public record Price(int Net, int Vat);

public interface ICatalogue
{
    Task<Item?> FindAsync(int id, CancellationToken ct);
}

public class StoredCatalogue(ShopDb db) : ICatalogue
{
    public Task<Item?> FindAsync(int id, CancellationToken ct) =>
        db.Products
            .Where(p => p.Id == id)
            .Select(p => new Item(p.Price, p.Category))
            .SingleOrDefaultAsync(ct);
}

public class CachedCatalogue(ICatalogue inner, IMemoryCache cache) : ICatalogue
{
    public async Task<Item?> FindAsync(int id, CancellationToken ct)
    {
        var key = $"product:{id}";
        if (cache.TryGetValue(key, out Item? item)) return item;
        item = await inner.FindAsync(id, ct);
        return item is null ? null : cache.Set(key, item, TimeSpan.FromMinutes(1));
    }
}
