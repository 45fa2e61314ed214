using Microsoft.EntityFrameworkCore;

namespace Loadbearing.CartesianExplosion;

public static class Endpoints
{
    public static void MapBad(WebApplication app)
    {
        #region bad
        app.MapGet("/products",
            (CatalogueDb db, CancellationToken ct, int after = 0) =>
            db.Products
                .AsNoTracking()
                .Include(p => p.Variants)
                .Include(p => p.Reviews)
                .Where(p => p.Id > after)
                .OrderBy(p => p.Id)
                .Take(10)
                .ToListAsync(ct));
        #endregion
    }

    public static void MapGood(WebApplication app)
    {
        #region good
        app.MapGet("/products",
            (CatalogueDb db, CancellationToken ct, int after = 0) =>
            db.Products
                .AsNoTracking()
                .Include(p => p.Variants)
                .Include(p => p.Reviews)
                // One query for the products, and one for each collection.
                .AsSplitQuery()
                .Where(p => p.Id > after)
                .OrderBy(p => p.Id)
                .Take(10)
                .ToListAsync(ct));
        #endregion
    }
}

public class CatalogueDb(DbContextOptions<CatalogueDb> options) : DbContext(options)
{
    public DbSet<Product> Products => Set<Product>();
}

public class Product
{
    public int Id { get; set; }
    public required string Name { get; set; }
    public List<Variant> Variants { get; } = [];
    public List<Review> Reviews { get; } = [];
}

public class Variant
{
    public int Id { get; set; }
    public int ProductId { get; set; }
    public required string Label { get; set; }
    public int Stock { get; set; }
}

public class Review
{
    public int Id { get; set; }
    public int ProductId { get; set; }
    public required string Body { get; set; }
}
